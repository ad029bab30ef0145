package io.renderfarm.client.job.run;

import io.renderfarm.client.job.plan.Leftovers;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What became, or in a dry run would become, of the outputs that nothing asks for. Names are under OUT.
 *
 * @param left this job's that stay
 * @param withheld why {@code --prune} left some, if it was given and did
 */
public record Pruning(
        Leftovers leftovers,
        List<String> removed,
        List<String> left,
        @Nullable String withheld) {
    static final Pruning NONE = without(Leftovers.NONE);

    /** While nothing has been removed. */
    static Pruning without(Leftovers leftovers) {
        return new Pruning(
                leftovers,
                List.of(),
                Stream.concat(leftovers.stale().stream(), leftovers.doubtful().stream())
                        .toList(),
                null);
    }
}
