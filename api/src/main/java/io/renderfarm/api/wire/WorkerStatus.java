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
        @Nullable String setAside)
        implements Serializable {
    public WorkerStatus {
        running = List.copyOf(running);
        stageNanos = Map.copyOf(stageNanos);
    }

    /** A task in a slot. */
    public record Running(String job, int id, String source, long millis) implements Serializable {}
}
