package io.renderfarm.client.job.run;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What became, or in a dry run would become, of the outputs that a job no longer asks for. Names are under OUT.
 *
 * @param left those that stay
 * @param withheld why {@code --prune} removed none, if it was given and did not
 */
public record Pruning(
        List<String> removed, List<String> left, @Nullable String withheld) {
    static final Pruning NONE = new Pruning(List.of(), List.of(), null);
}
