package io.renderfarm.client.job.run;

import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.client.job.manifest.Manifest;
import io.renderfarm.client.job.plan.Leftovers;
import io.renderfarm.client.store.Location;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** Does what {@code --prune} asks. */
record Pruner(PlannedRun run) {
    /** Says what would be removed, and removes nothing. */
    Pruning plan(Leftovers leftovers) {
        String withheld = run.sources()
                .narrowedBy()
                .map(flag -> "--prune needs the whole job, and " + flag + " gives only a part")
                .orElse(leftovers.doubt());
        return new Pruning(leftovers, leftovers.stale(), leftovers.doubtful(), withheld);
    }

    /** A file that cannot be removed is reported, and the others still go. */
    Pruning prune(Leftovers leftovers, Consumer<IOException> trouble) throws IOException, InterruptedException {
        Pruning planned = plan(leftovers);
        if (!planned.removed().isEmpty()) {
            takeOutOfManifests(new HashSet<>(planned.removed()));
        }
        List<String> removed = new ArrayList<>();
        List<String> left = new ArrayList<>(planned.left());
        for (String name : planned.removed()) {
            try {
                run.out().remove(name);
                removed.add(name);
            } catch (IOException e) {
                left.add(name);
                trouble.accept(new IOException("cannot prune " + Reasons.of(e), e));
            }
        }
        return new Pruning(leftovers, removed, left, planned.withheld());
    }

    /** This comes first, so that no manifest names a missing file, whenever the job is killed. */
    private void takeOutOfManifests(Set<String> names) throws IOException, InterruptedException {
        try (Closeable turn = run.state().takeTurn()) {
            Set<Location> files = new LinkedHashSet<>(run.runFiles().all());
            files.add(run.out().location().resolve(Manifest.USUAL_NAME));
            for (Location file : files) {
                Optional<Manifest> shorter = Manifest.without(file, names);
                if (shorter.isPresent() && !run.runFiles().write(file, shorter.get())) {
                    throw new IOException("nothing is pruned: " + run.out().shown(file)
                            + " names stale outputs, and --existing keep leaves it as it is, since it was edited");
                }
            }
        }
    }
}
