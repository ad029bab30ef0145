package io.renderfarm.client.job.run;

import io.renderfarm.api.internal.spi.Assembler;
import io.renderfarm.client.job.BadJobException;
import io.renderfarm.client.job.Generated;
import io.renderfarm.client.job.Item;
import io.renderfarm.client.job.OutFolder;
import io.renderfarm.client.job.OutputFlags;
import io.renderfarm.client.job.OutputSpec;
import io.renderfarm.client.job.Plan;
import io.renderfarm.client.job.Sources;
import io.renderfarm.client.job.journal.Details;
import io.renderfarm.client.job.journal.Entry;
import io.renderfarm.client.job.journal.Fingerprint;
import io.renderfarm.client.job.journal.Journal;
import io.renderfarm.client.job.journal.StateFolder;
import io.renderfarm.client.job.packed.PackedRows;
import io.renderfarm.client.job.scene.Assembly;
import io.renderfarm.client.job.scene.RowFrame;
import io.renderfarm.client.job.scene.RowFrames;
import io.renderfarm.client.job.scene.SceneJob;
import io.renderfarm.client.store.FileLocation;
import io.renderfarm.client.store.Location;
import io.renderfarm.client.tracker.FarmTracker;
import io.renderfarm.client.tracker.ImageResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;

/** Makes a scene's frames part of a job: loads its assets before them, and afterwards assembles what has changed. */
final class AssemblyOutput implements FinalOutput {
    private final SceneJob scene;
    private final FarmTracker tracker;
    private final OutFolder out;
    private final StateFolder state;
    private final long asker;

    /** The files of the frames that have one, if anything is to be assembled. */
    private final PackedRows frameFiles = new PackedRows(0, 1);

    /** For each frame by its index, one more than its row among those, or 0. */
    private final int[] frameRows;

    AssemblyOutput(SceneJob scene, FarmTracker tracker, OutFolder out, StateFolder state, long asker) {
        this.asker = asker;
        this.scene = scene;
        this.tracker = tracker;
        this.out = out;
        this.state = state;
        this.frameRows =
                new int[scene.assemblies().isEmpty() ? 0 : scene.frames().size()];
    }

    /** Adds the frames to a job's sources. The scene has named them already, so the flags' name is not used. */
    void addFrames(Sources sources, OutputFlags flags, OptionalLong series) throws BadJobException, IOException {
        String name =
                scene.extension().map(extension -> "{dir}/{name}." + extension).orElse(null);
        String format = flags.format() == null && name == null ? "png" : flags.format();
        List<OutputSpec> outputs = flags.with(format, name).specs();
        scene.hollowFolder()
                .ifPresent(folder -> sources.doubts().add(folder, "the folder is missing, empty or unreadable"));
        RowFrames frames = scene.frames();
        long[] stamps = new long[frames.rows().size()];
        for (int row = 0; row < stamps.length; row++) {
            for (Path file : frames.rows().get(row).get(0).reads()) {
                stamps[row] = Fingerprint.ofFile(stamps[row], file);
                out.protect(file);
            }
        }
        int framesInRow = frames.size() / stamps.length;
        sources.generate(
                frames.size(),
                index -> {
                    RowFrame frame = frames.get(index);
                    long stamp = Fingerprint.of(stamps[index / framesInRow], frame.identity());
                    return new Generated(frame.source(), stamp, frame.place(), frame.problem());
                },
                outputs,
                series);
    }

    /** All frames are in one group, so an item's number is its frame's index. */
    private void keepFile(Item item, Path file) {
        frameRows[item.number()] = frameFiles.add(new long[0], file.toString()) + 1;
    }

    private Optional<Path> fileOf(RowFrame frame) {
        int row = frameRows[frame.index()];
        return row == 0
                ? Optional.empty()
                : Optional.of(Path.of(frameFiles.get(row - 1).texts()[0]));
    }

    /** The files that the job assembles, whether or not they are up to date. */
    List<Path> targets() {
        return scene.assemblies().stream().map(Assembly::file).toList();
    }

    @Override
    public List<Location> toWrite(Plan plan) throws IOException {
        for (Item item : frameRows.length == 0 ? List.<Item>of() : plan.items()) {
            if (item.isUpToDate()) {
                keepFile(item, out.path().resolve(String.valueOf(item.existing()[0])));
            }
        }
        List<Location> files = new ArrayList<>();
        try (Journal journal = Journal.ofAssemblies(state)) {
            Set<Long> made = made(journal);
            for (Assembly assembly : scene.assemblies()) {
                boolean possible = assembly.frames().stream().allMatch(frame -> frame.problem() == null);
                if (possible
                        && (missing(assembly).isPresent() || !made.contains(fingerprint(assembly, reel(assembly))))) {
                    files.add(new FileLocation(assembly.file()));
                }
            }
        }
        return files;
    }

    @Override
    public void open(Plan plan) throws IOException, InterruptedException {
        if (!plan.outOfDate().isEmpty()) {
            scene.loadAssets(tracker);
        }
    }

    @Override
    public void skipped(Item item, List<Location> files) {
        if (frameRows.length > 0) {
            keepFile(item, files.get(0).file().orElseThrow());
        }
    }

    @Override
    public void completed(Item item, List<Location> files, ImageResult result) {
        skipped(item, files);
    }

    /** A file that cannot be made keeps no other from being made. */
    @Override
    public void write(Summary summary) throws IOException, InterruptedException {
        if (summary.stopped() != null || scene.assemblies().isEmpty()) {
            return;
        }
        List<IOException> faults = new ArrayList<>();
        try (Journal journal = Journal.ofAssemblies(state)) {
            Set<Long> made = made(journal);
            journal.begin();
            for (Assembly assembly : scene.assemblies()) {
                try {
                    write(assembly, made, journal, summary);
                } catch (IOException e) {
                    faults.add(e);
                }
            }
        }
        if (faults.size() > 1) {
            throw new IOException(
                    faults.get(0).getMessage() + "; " + (faults.size() - 1) + " more failed too", faults.get(0));
        } else if (!faults.isEmpty()) {
            throw faults.get(0);
        }
    }

    private void write(Assembly assembly, Set<Long> made, Journal journal, Summary summary)
            throws IOException, InterruptedException {
        Optional<RowFrame> missing = missing(assembly);
        if (missing.isPresent()) {
            // A row's own file goes with the row, whose error has been shown.
            if (assembly.ownRow() && fileOf(missing.get()).isEmpty()) {
                return;
            }
            throw new IOException(
                    assembly.file() + " was not made, because " + missing.get().label() + " is missing");
        }
        Assembler.Reel reel = reel(assembly);
        long fingerprint = fingerprint(assembly, reel);
        if (made.contains(fingerprint)) {
            summary.alsoUpToDate().add(new FileLocation(assembly.file()));
            return;
        }
        assembly.write(reel);
        summary.alsoWritten().add(new FileLocation(assembly.file()));
        journal.append(Entry.of(fingerprint, out.location(), out.nameOf(assembly.file()))
                .map(entry -> entry.with(Details.of(asker)))
                .stream()
                .toList());
    }

    private static Set<Long> made(Journal journal) throws IOException {
        Set<Long> made = new HashSet<>();
        journal.replay(any -> true, entry -> made.add(entry.fingerprint()));
        return made;
    }

    private Optional<RowFrame> missing(Assembly assembly) {
        return assembly.frames().stream()
                .filter(frame -> fileOf(frame).filter(Files::isRegularFile).isEmpty())
                .findFirst();
    }

    private Assembler.Reel reel(Assembly assembly) {
        return scene.reel(assembly, frame -> fileOf(frame).orElse(out.path()));
    }

    /** A frame that was drawn again has a new time, so {@code --force} assembles again too. */
    private long fingerprint(Assembly assembly, Assembler.Reel reel) throws IOException {
        long fingerprint = Fingerprint.of(String.join(
                " ",
                assembly.kind().name(),
                out.nameOf(assembly.file()),
                reel.fps() + " " + reel.columns(),
                reel.page().width() + " " + reel.page().height() + " "
                        + reel.page().dpi()));
        for (Assembler.Still still : reel.stills()) {
            fingerprint =
                    Fingerprint.ofFile(Fingerprint.of(fingerprint, still.hold() + " " + still.label()), still.file());
        }
        return fingerprint;
    }
}
