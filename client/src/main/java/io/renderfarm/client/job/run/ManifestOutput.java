package io.renderfarm.client.job.run;

import io.renderfarm.client.job.BadJobException;
import io.renderfarm.client.job.journal.Entry;
import io.renderfarm.client.job.journal.Inventory;
import io.renderfarm.client.job.journal.Journal;
import io.renderfarm.client.job.journal.PackedEntries;
import io.renderfarm.client.job.manifest.KeptFiles;
import io.renderfarm.client.job.manifest.Manifest;
import io.renderfarm.client.job.plan.FinishedImages;
import io.renderfarm.client.job.plan.Leftovers;
import io.renderfarm.client.job.plan.UnfinishedSources;
import io.renderfarm.client.store.Location;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Writes the manifest, unless it is the same already. An old output that is being kept keeps its entry. */
final class ManifestOutput implements FinalOutput {
    private final Location file;
    private final PlannedRun run;

    /** Refuses to replace another kind of file, such as the manifest.json of a web app. */
    ManifestOutput(Location file, PlannedRun run) throws BadJobException, IOException {
        this.file = file;
        this.run = run;
        boolean exists = file.stat().isPresent();
        Optional<String> part = run.sources().narrowedBy();
        if (exists && !Manifest.isOne(file)) {
            throw new BadJobException(
                    file + ": is not a manifest of pictures, and would be replaced; name another with --manifest=FILE");
        } else if (!exists && part.isPresent()) {
            throw new BadJobException("--manifest needs the whole job, and " + part.get()
                    + " gives only a part; run it without that, and what is up to date is skipped");
        }
        run.plan().describeOutputs();
    }

    @Override
    public List<Location> toWrite() throws IOException {
        boolean changes = !run.plan().forWorkers().isEmpty();
        return changes || !manifest(run.leftovers(run.plan().failing())).isIn(file) ? List.of(file) : List.of();
    }

    @Override
    public boolean foresee(Location same) throws BadJobException, IOException {
        return run.runFiles().foresee(file);
    }

    @Override
    public void open() throws IOException {
        Optional<Path> folder = file.parent().file();
        if (folder.isPresent()) {
            Files.createDirectories(folder.get());
        }
    }

    /** Shards take turns, so the last to read the journals is also the last to write. */
    @Override
    public void write(Summary summary) throws IOException, InterruptedException {
        if (summary.stopped() != null) {
            return;
        }
        try (Closeable turn = run.state().takeTurn()) {
            Manifest manifest = manifest(summary.pruning().leftovers());
            if (manifest.isIn(file)) {
                run.runFiles().remember(file);
                summary.alsoUpToDate().add(file);
            } else if (run.runFiles().write(file, manifest)) {
                summary.alsoWritten().add(file);
            }
        }
    }

    private Manifest manifest(Leftovers leftovers) throws IOException {
        // A retry sees only some of the job's sources, so all else stays.
        boolean retry = run.sources().narrowedBy().isPresent();
        List<Entry> others = new PackedEntries();
        FinishedImages finished;
        try (Journal journal = new Journal(run.state())) {
            finished = new FinishedImages(run.plan(), journal, entry -> {
                if (retry || run.otherLines().isThisJobs(entry)) {
                    others.add(entry);
                }
            });
        }
        KeptFiles kept = new KeptFiles();
        if (!others.isEmpty()) {
            UnfinishedSources unfinished = finished.unfinished();
            Set<String> doubtful = new HashSet<>(leftovers.doubtful());
            Inventory outputs = new Inventory(run.out().location());
            for (Entry entry : others) {
                boolean stays = retry
                        || unfinished.made(entry)
                        || doubtful.contains(entry.name())
                        || run.sources().doubts().about(entry).isPresent();
                if (stays && outputs.intact(entry).isPresent()) {
                    if (run.otherLines().isThisJobs(entry)) {
                        kept.addOwn(entry);
                    } else {
                        kept.addOfAnotherAsker(entry);
                    }
                }
            }
        }
        return Manifest.of(finished, file, kept);
    }
}
