package io.renderfarm.client.job.run;

import static java.util.Objects.requireNonNull;

import io.renderfarm.api.Format;
import io.renderfarm.api.wire.Event;
import io.renderfarm.api.wire.Output;
import io.renderfarm.client.job.journal.Entry;
import io.renderfarm.client.job.journal.Provenance.SourceContent;
import io.renderfarm.client.job.journal.UploadNotes;
import io.renderfarm.client.job.out.Occupant;
import io.renderfarm.client.job.plan.Item;
import io.renderfarm.client.store.FileLocation;
import io.renderfarm.client.store.Location;
import io.renderfarm.client.tracker.ImageError;
import io.renderfarm.client.tracker.ImageOutput;
import io.renderfarm.client.tracker.ImageResult;
import io.renderfarm.client.tracker.InternalAccess;
import io.renderfarm.client.tracker.TrackedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Takes one item through the tracker: it names the results, makes way for them, and enters them in the journal and the
 * account. On a disk a line is written before its file takes its name, so a killed job leaves no output that is not known.
 */
final class ItemFollower implements InternalAccess.Owner {
    private final Item item;
    private final PlannedRun run;
    private final RunAccount account;
    private final Consumer<IOException> stopJob;

    /** Each output's name: at first only of those that are up to date. */
    private final @Nullable String[] names;

    /** By name. In a remote store, the instance that was written knows its own stamp. */
    private final Map<String, Location> targets = new HashMap<>(2);

    /** For each name that has been made way for, whether a result takes it. Several sizes may share one. */
    private final Map<String, Boolean> taken = new HashMap<>(2);

    /** By name, over all attempts. */
    private final Map<String, Set<String>> notesSentForUpload = new HashMap<>(2);

    private List<Output> made = List.of();
    private @Nullable SourceContent source;

    ItemFollower(Item item, PlannedRun run, RunAccount account, Consumer<IOException> stopJob) {
        this.item = item;
        this.run = run;
        this.account = account;
        this.stopJob = stopJob;
        this.names = new String[item.outputs().size()];
        Arrays.setAll(names, output -> item.outputs().get(output).existingName());
    }

    @Override
    public boolean stores(int output) {
        return !item.outputs().get(output).isUpToDate();
    }

    @Override
    public void rendered(Event.Completed result) {
        made = result.outputs();
        source = run.plan().lines().contentRendered(item, result.sourceBytes(), result.sourceChecksum());
        taken.clear();
    }

    @Override
    public Location target(int output, @Nullable Format sourceFormat, Format format) throws IOException {
        names[output] = run.plan().settle(item, output, sourceFormat, made.get(output));
        return locationOf(output);
    }

    private String nameOf(int output) {
        return requireNonNull(names[output]);
    }

    private Location locationOf(int output) {
        return targets.computeIfAbsent(nameOf(output), run.out().location()::resolve);
    }

    @Override
    public boolean makeWay(int output, Optional<Path> draft) throws IOException {
        String name = nameOf(output);
        if (taken.containsKey(name)) {
            return false;
        }
        orStopJob(run.state()::requireInPlace);
        Output result = made.get(output);
        boolean takes =
                run.overwrites().makeWay(name, locationOf(output), result.size(), result.checksum(), this::isOwn);
        taken.put(name, takes);
        if (!takes) {
            run.plan().noteKeptFile(item);
        } else if (draft.isPresent()) {
            if (item.outputs().get(output).keepsDate()) {
                Files.setLastModifiedTime(
                        draft.get(), FileTime.from(item.found().state().modified(), TimeUnit.MICROSECONDS));
            }
            orStopJob(() -> record(output, new FileLocation(draft.get())));
        }
        return takes;
    }

    /** A worker may have been lost just after its upload, which need not be downloaded to be recognised. */
    private boolean isOwn(String name, Occupant file) throws IOException {
        return run.ownFiles().contains(name, file)
                || file.hasNoteAmong(notesSentForUpload.getOrDefault(name, Set.of()));
    }

    @Override
    public String noteFor(int output) {
        Output result = made.get(output);
        String note = UploadNotes.of(line(output, new Location.Stamp(result.size(), 0), result.checksum()));
        notesSentForUpload
                .computeIfAbsent(nameOf(output), name -> new HashSet<>(2))
                .add(note);
        return note;
    }

    private interface Step {
        void run() throws IOException;
    }

    /** What fails here would fail every other image too. */
    private void orStopJob(Step step) throws IOException {
        try {
            step.run();
        } catch (IOException e) {
            stopJob.accept(e);
            throw e;
        }
    }

    /** Appends a line for each output that has the name of this one, whose bytes stand in {@code file}. */
    private void record(int written, Location file) throws IOException {
        List<Entry> entries = new ArrayList<>();
        Optional<Location.Stamp> stamp = file.stat();
        for (int output = 0; output < names.length && stamp.isPresent(); output++) {
            if (nameOf(written).equals(names[output])) {
                entries.add(line(output, stamp.get(), made.get(written).checksum()));
            }
        }
        run.journal().append(entries);
    }

    private Entry line(int output, Location.Stamp stamp, @Nullable Long checksum) {
        return run.plan().lines().of(item, output, nameOf(output), made.get(output), stamp, source, checksum);
    }

    @Override
    public void stored() {
        try {
            Set<String> recorded = new HashSet<>();
            for (int output = 0; output < names.length; output++) {
                Location file = locationOf(output);
                Boolean takes = taken.get(nameOf(output));
                if (takes == null && run.plan().lacksDetails(item, output)) {
                    recordMeasured(output, file);
                } else if (Boolean.TRUE.equals(takes)
                        && stores(output)
                        && file.file().isEmpty()
                        && recorded.add(nameOf(output))) {
                    // A remote file's version is known only now.
                    record(output, file);
                }
            }
        } catch (IOException e) {
            stopJob.accept(e);
        }
    }

    /** The file may be gone: scripts move outputs away as they appear. */
    private void recordMeasured(int output, Location file) throws IOException {
        Optional<Location.Stamp> stamp = file.stat();
        if (stamp.isPresent()) {
            run.journal().append(List.of(line(output, stamp.get(), Occupant.checksumOnDisk(file))));
        }
    }

    @Override
    public void completed(TrackedImage image, ImageResult result) {
        List<Location> files = new ArrayList<>(names.length);
        List<ImageOutput> written = new ArrayList<>(names.length);
        for (int output = 0; output < names.length; output++) {
            files.add(locationOf(output));
            if (stores(output) && Boolean.TRUE.equals(taken.remove(nameOf(output)))) {
                written.add(result.outputs().get(output));
            }
        }
        if (item.isUpToDate()) {
            account.skipped(item, files);
        } else {
            account.completed(item, files, result, written);
        }
    }

    @Override
    public void errored(TrackedImage image, ImageError error) {
        String reason = item.row().map(row -> row + ": ").orElse("")
                + error.reason()
                + error.log()
                        .map(log -> "; its log is " + run.logs().keep(item, log))
                        .orElse("");
        account.failed(new Failure(item, error.cause(), reason, error.worker().orElse(null)));
    }

    @Override
    public void aborted(TrackedImage image) {
        account.aborted(item);
    }
}
