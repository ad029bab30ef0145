package io.renderfarm.api.wire;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a worker is doing. Counts run from its start.
 *
 * @param queued tasks that wait here for a slot
 * @param retries tasks that came here after failing or being lost somewhere
 * @param rate images a second, over the last few seconds
 * @param memoryBytes resident memory where the system tells it, else the heap in use
 * @param stageNanos time spent by stage: fetch, decode, filter, encode
 * @param setAside which job avoids this worker, and why; null if none does
 * @param newestFrame null until its Blender has rendered one
 */
public record WorkerStatus(
        boolean draining,
        List<Running> running,
        int queued,
        long completed,
        long errored,
        long aborted,
        long retries,
        double rate,
        long memoryBytes,
        long bytesIn,
        long bytesOut,
        Map<String, Long> stageNanos,
        @Nullable String setAside,
        @Nullable FinishedFrame newestFrame)
        implements Serializable {
    public WorkerStatus {
        running = List.copyOf(running);
        stageNanos = Map.copyOf(stageNanos);
    }

    /**
     * A task in a slot.
     *
     * @param framePercent how far it is, if it is a frame of a .blend file
     */
    public record Running(
            String job,
            int id,
            String source,
            long millis,
            @Nullable Integer framePercent) implements Serializable {}

    /** A small JPEG of a frame that was finished so long ago. */
    public record FinishedFrame(String job, String source, long ageMillis, byte[] thumbnail) implements Serializable {}
}
