package io.renderfarm.api.wire;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a job's client tells the registry at each heartbeat: the summary, which is stored, and the pace, which is not.
 *
 * @param queued started images that no worker holds yet
 * @param rate images a second, over the last few seconds
 * @param recentErrors the last few, oldest first
 */
public record JobStatus(JobSummary summary, int queued, double rate, List<Failure> recentErrors)
        implements Serializable {
    public JobStatus {
        recentErrors = List.copyOf(recentErrors);
    }

    /** Of a job that is rendering nothing. */
    public static JobStatus idle(JobSummary summary) {
        return new JobStatus(summary, 0, 0, List.of());
    }

    /** An image that ended as ERRORED; {@code worker} is null if none had it. */
    public record Failure(
            long epochMillis,
            String source,
            String reason,
            @Nullable String worker) implements Serializable {}
}
