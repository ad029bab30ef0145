package io.renderfarm.client.job.run;

import static java.util.Objects.requireNonNull;

import io.renderfarm.api.internal.spi.Assembler;
import io.renderfarm.client.job.BadJobException;
import io.renderfarm.client.job.journal.Entry;
import io.renderfarm.client.job.journal.Journal;
import io.renderfarm.client.job.out.Asker;
import io.renderfarm.client.job.plan.Item;
import io.renderfarm.client.job.request.NameTemplate;
import io.renderfarm.client.job.request.OutputFlags;
import io.renderfarm.client.job.request.OutputSpec;
import io.renderfarm.client.job.scene.Assembly;
import io.renderfarm.client.job.scene.FrameJob;
import io.renderfarm.client.job.scene.RowFrame;
import io.renderfarm.client.job.scene.SceneJob;
import io.renderfarm.client.job.source.Sources;
import io.renderfarm.client.packed.PackedTexts;
import io.renderfarm.client.store.FileLocation;
import io.renderfarm.client.store.Location;
import io.renderfarm.client.tracker.FarmTracker;
import io.renderfarm.client.tracker.ImageResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Loads a scene's assets before its frames, and afterwards assembles what has changed. */
final class AssemblyOutput implements FinalOutput {
    private final FrameJob scene;
    private final FarmTracker tracker;
    private final PlannedRun run;
    private final long asker;

    /** The files of the frames that have one, if anything is to be assembled. */
    private final List<String> frameFiles = new PackedTexts();

    /** For each frame by its index, one more than its place among those, or 0. */
    private final int[] framePlaces;

    /** The frames that this run has drawn. What has one of them is assembled again, as {@code --force} expects. */
    private final BitSet drawn = new BitSet();

    AssemblyOutput(FrameJob scene, FarmTracker tracker, PlannedRun run, long asker) throws IOException {
        this.scene = scene;
        this.tracker = tracker;
        this.run = run;
        this.asker = asker;
        this.framePlaces =
                new int[scene.assemblies().isEmpty() ? 0 : scene.frames().size()];
        if (!scene.assemblies().isEmpty()) {
            showEarlierFiles();
        }
    }

    /** Adds a scene's frames to a job's sources. The scene has named them already, so the flags' name is not used. */
    static void addFrames(SceneJob scene, Sources sources, OutputFlags flags, Asker asker)
            throws BadJobException, IOException {
        String name =
                scene.extension().map(extension -> "{dir}/{name}." + extension).orElse(null);
        String format = flags.format() == null && name == null ? "png" : flags.format();
        List<OutputSpec> outputs = flags.with(format, name).specs();
        scene.hollowFolder()
                .ifPresent(folder ->
                        sources.doubts().add(folder.toString(), "the folder is missing, empty or unreadable"));
        sources.remarks().addAll(scene.remarks());
        sources.addFrames(scene.frames(), outputs, asker);
    }

    /** Only those of the kinds that the job makes count: a job that asks for no video leaves videos alone. */
    private void showEarlierFiles() throws IOException {
        Set<String> extensions = new HashSet<>();
        for (Assembly assembly : scene.assemblies()) {
            run.plan().addAssembled(nameOf(assembly));
            extensions.add(NameTemplate.extensionOf(assembly.file().toString()));
        }
        try (Journal journal = Journal.ofAssemblies(run.state())) {
            journal.skim(entry -> {
                if (extensions.contains(NameTemplate.extensionOf(entry.name()))) {
                    run.otherLines().add(entry);
                }
            });
        }
    }

    private String nameOf(Assembly assembly) {
        return run.out().nameOf(assembly.file());
    }

    /** All frames are in one group, so an item's number is its frame's index. */
    private void keepFile(Item item, Path file) {
        frameFiles.add(file.toString());
        framePlaces[item.number()] = frameFiles.size();
    }

    private Optional<Path> fileOf(RowFrame frame) {
        int place = framePlaces[frame.index()];
        return place == 0 ? Optional.empty() : Optional.of(Path.of(frameFiles.get(place - 1)));
    }

    @Override
    public List<Location> toWrite() throws IOException {
        for (Item item : framePlaces.length == 0 ? List.<Item>of() : run.plan().items()) {
            if (item.isUpToDate()) {
                keepFile(
                        item,
                        run.out()
                                .path()
                                .resolve(requireNonNull(item.outputs().get(0).existingName())));
            }
        }
        List<Location> files = new ArrayList<>();
        try (AssemblyRecords records = new AssemblyRecords(run, asker)) {
            for (Assembly assembly : scene.assemblies()) {
                boolean possible = assembly.frames().stream().allMatch(frame -> frame.problem() == null);
                if (possible
                        && (missing(assembly).isPresent()
                                || !(records.hasByTime(assembly, reel(assembly))
                                        || records.findByContent(assembly, reel(assembly))
                                                .isPresent()))) {
                    files.add(new FileLocation(assembly.file()));
                }
            }
        }
        return files;
    }

    @Override
    public boolean foresee(Location file) throws BadJobException, IOException {
        return run.overwrites().foresee(run.out().nameOf(file), file, run.ownFiles()::contains);
    }

    @Override
    public void open() throws IOException, InterruptedException {
        if (!run.plan().outOfDate().isEmpty()) {
            scene.loadAssets(tracker);
        }
    }

    @Override
    public void skipped(Item item, List<Location> files) {
        if (framePlaces.length > 0) {
            keepFile(item, files.get(0).file().orElseThrow());
        }
    }

    @Override
    public void completed(Item item, List<Location> files, ImageResult result) {
        drawn.set(item.number());
        skipped(item, files);
    }

    /** A file that cannot be made keeps no other from being made. */
    @Override
    public void write(Summary summary) throws IOException, InterruptedException {
        if (summary.stopped() != null || scene.assemblies().isEmpty()) {
            return;
        }
        List<IOException> faults = new ArrayList<>();
        try (AssemblyRecords records = new AssemblyRecords(run, asker)) {
            records.begin();
            for (Assembly assembly : scene.assemblies()) {
                try {
                    write(assembly, records, summary);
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

    private void write(Assembly assembly, AssemblyRecords records, Summary summary)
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
        if (isUpToDate(assembly, reel, records)) {
            summary.alsoUpToDate().add(new FileLocation(assembly.file()));
        } else if (!run.overwrites().isKept(nameOf(assembly))
                && assembly.write(reel, draft -> makeWay(assembly, reel, draft, records))) {
            summary.alsoWritten().add(new FileLocation(assembly.file()));
        }
    }

    private boolean isUpToDate(Assembly assembly, Assembler.Reel reel, AssemblyRecords records) throws IOException {
        if (records.hasByTime(assembly, reel)) {
            return true;
        }
        boolean anyDrawn = assembly.frames().stream().anyMatch(frame -> drawn.get(frame.index()));
        Optional<Entry> same = anyDrawn ? Optional.empty() : records.findByContent(assembly, reel);
        if (same.isPresent()) {
            records.renew(same.get(), assembly, reel);
        }
        return same.isPresent();
    }

    private boolean makeWay(Assembly assembly, Assembler.Reel reel, Path draft, AssemblyRecords records)
            throws IOException {
        Location content = new FileLocation(draft);
        Location.Stamp stamp = content.stat().orElseThrow(() -> new NoSuchFileException(draft.toString()));
        long checksum = content.checksum();
        boolean takes = run.overwrites()
                .makeWay(
                        nameOf(assembly),
                        new FileLocation(assembly.file()),
                        stamp.size(),
                        checksum,
                        run.ownFiles()::contains);
        if (takes) {
            records.add(assembly, reel, stamp, checksum);
        }
        return takes;
    }

    private Optional<RowFrame> missing(Assembly assembly) {
        return assembly.frames().stream()
                .filter(frame -> fileOf(frame).filter(Files::isRegularFile).isEmpty())
                .findFirst();
    }

    private Assembler.Reel reel(Assembly assembly) {
        return scene.reel(assembly, frame -> fileOf(frame).orElse(run.out().path()));
    }
}
