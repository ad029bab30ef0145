package io.renderfarm.client.job.scene;

import io.renderfarm.client.tracker.Source;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One frame of one row.
 *
 * @param index its place among the job's frames
 * @param source named by a safe relative path
 * @param reads the scene file and this row's assets
 * @param identity all else that the picture depends on
 * @param hold for how many of the scene's frames it is shown
 * @param place the row's file and line, if there is data
 * @param problem why the row cannot be drawn, if that is known already
 */
public record RowFrame(
        int index,
        Source source,
        List<Path> reads,
        String identity,
        int hold,
        @Nullable String place,
        @Nullable String problem) {
    /** What messages and contact sheets call it. */
    public String label() {
        return source.name().substring(0, source.name().lastIndexOf('.'));
    }
}
