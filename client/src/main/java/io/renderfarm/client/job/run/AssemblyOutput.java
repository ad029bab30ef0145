package io.renderfarm.client.job.run;

import io.renderfarm.client.job.BadJobException;
import io.renderfarm.client.job.Item;
import io.renderfarm.client.job.OutFolder;
import io.renderfarm.client.job.OutputFlags;
import io.renderfarm.client.job.OutputSpec;
import io.renderfarm.client.job.Plan;
import io.renderfarm.client.job.Sources;
import io.renderfarm.client.job.journal.Fingerprint;
import io.renderfarm.client.job.scene.SceneJob;
import io.renderfarm.client.store.Location;
import io.renderfarm.client.tracker.FarmTracker;
import io.renderfarm.client.tracker.ImageResult;
import io.renderfarm.client.tracker.Source;
import java.io.IOException;
import java.nio.file.Path;
import java.util.IdentityHashMap;
import java.util.List;

/** Makes a scene's frames part of a job: loads its assets before them, and assembles them afterwards. */
final class AssemblyOutput implements FinalOutput {
    private final SceneJob scene;
    private final FarmTracker tracker;
    private final IdentityHashMap<Source, Path> frames = new IdentityHashMap<>();

    public AssemblyOutput(SceneJob scene, FarmTracker tracker) {
        this.scene = scene;
        this.tracker = tracker;
    }

    /** Adds the frames to a job's sources. The scene has named them already, so the flags' name is not used. */
    public void addFrames(Sources sources, OutFolder out, OutputFlags flags) throws BadJobException, IOException {
        String name =
                scene.extension().map(extension -> "{dir}/{name}." + extension).orElse(null);
        String format = flags.format() == null && name == null ? "png" : flags.format();
        List<OutputSpec> outputs = flags.with(format, name).specs();
        IdentityHashMap<List<Path>, Long> stamps = new IdentityHashMap<>();
        for (SceneJob.RowFrame frame : scene.items()) {
            Long stamp = stamps.get(frame.reads());
            if (stamp == null) {
                stamp = 0L;
                for (Path file : frame.reads()) {
                    stamp = Fingerprint.ofFile(stamp, file);
                    out.protect(file);
                }
                stamps.put(frame.reads(), stamp);
            }
            sources.addGenerated(frame.source(), Fingerprint.of(stamp, frame.identity()), outputs);
        }
    }

    @Override
    public List<Path> files() {
        return scene.assemblies();
    }

    @Override
    public void open(Plan plan) throws IOException, InterruptedException {
        if (!plan.items().stream().allMatch(Item::isUpToDate)) {
            scene.loadAssets(tracker);
        }
    }

    @Override
    public void skipped(Item item, List<Location> files) {
        frames.put(item.source(), files.get(0).file().orElseThrow());
    }

    @Override
    public void completed(Item item, List<Location> files, ImageResult result) {
        frames.put(item.source(), files.get(0).file().orElseThrow());
    }

    @Override
    public List<Path> write(Summary summary) throws IOException, InterruptedException {
        return summary.stopped() == null ? scene.assemble(frames::get) : List.of();
    }
}
