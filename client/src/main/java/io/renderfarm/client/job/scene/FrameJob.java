package io.renderfarm.client.job.scene;

import io.renderfarm.api.internal.spi.Assembler;
import io.renderfarm.client.tracker.FarmTracker;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;

/** The frames of a scene or of a .blend file, and the files that are assembled from them. */
public interface FrameJob {
    RowFrames frames();

    /** The GIFs, videos, PDFs and sheets that were asked for. */
    List<Assembly> assemblies();

    /** What one of them is made from, given each frame's file. */
    Assembler.Reel reel(Assembly assembly, Function<RowFrame, Path> fileOf);

    /** Is called before the first frame. What fails here stops the job. */
    default void loadAssets(FarmTracker tracker) throws IOException, InterruptedException {}

    /** The files that the job has found by itself and would send to workers, which a dry run shows. */
    default List<Path> filesFound() {
        return List.of();
    }
}
