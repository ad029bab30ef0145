package io.renderfarm.api.wire;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A job's progress, as its client reports it.
 *
 * @param client the user and host that run it
 * @param all the whole job, under ID 0
 * @param groups by rising ID; of a job with very many, the first unfinished ones
 * @param queued started images that no worker holds yet
 * @param rate images a second, over the last few seconds
 * @param recentErrors the last few, oldest first
 * @param ended whether the client has closed the job
 */
public record JobStatus(
        String id,
        String label,
        String client,
        long elapsedMillis,
        Group all,
        List<Group> groups,
        int queued,
        double rate,
        List<Failure> recentErrors,
        int priority,
        boolean paused,
        boolean ended)
        implements Serializable {
    public JobStatus {
        groups = List.copyOf(groups);
        recentErrors = List.copyOf(recentErrors);
    }

    /** The counts of one ID, and the OR of its images' status. */
    public record Group(int id, int status, int total, int complete, int errored, int aborted)
            implements Serializable {}

    /** An image that ended as ERRORED; {@code worker} is null if none had it. */
    public record Failure(
            long epochMillis,
            String source,
            String reason,
            @Nullable String worker) implements Serializable {}
}
