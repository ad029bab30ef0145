package io.renderfarm.client.job.run;

import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.client.job.Item;
import io.renderfarm.client.job.SourceDoubts;
import io.renderfarm.client.job.StaleOutputs;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Decides what happens to a job's stale outputs.
 *
 * @param asked whether {@code --prune} was given
 */
record Pruner(StaleOutputs stale, SourceDoubts doubts, boolean asked) {
    /** Says what would be removed, and removes nothing. */
    Pruning plan(Iterable<Item> failed) {
        List<String> names = stale.names(failed);
        Optional<String> doubt = asked && !names.isEmpty() ? doubts.against(names) : Optional.empty();
        return asked && doubt.isEmpty()
                ? new Pruning(names, List.of(), null)
                : new Pruning(List.of(), names, doubt.orElse(null));
    }

    /** A file that cannot be removed is reported, and the others still go. */
    Pruning prune(Iterable<Item> failed, Consumer<IOException> trouble) {
        Pruning planned = plan(failed);
        List<String> removed = new ArrayList<>();
        List<String> left = new ArrayList<>(planned.left());
        for (String name : planned.removed()) {
            try {
                stale.remove(name);
                removed.add(name);
            } catch (IOException e) {
                left.add(name);
                trouble.accept(new IOException("cannot prune " + Reasons.of(e), e));
            }
        }
        return new Pruning(removed, left, planned.withheld());
    }
}
