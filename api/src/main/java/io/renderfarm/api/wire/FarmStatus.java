package io.renderfarm.api.wire;

import java.io.Serializable;
import java.util.List;

/** What the registry last heard from each worker and job. */
public record FarmStatus(List<Worker> workers, List<JobStatus> jobs) implements Serializable {
    public FarmStatus {
        workers = List.copyOf(workers);
        jobs = List.copyOf(jobs);
    }

    /** A worker, which is {@code lost} once its lease has ended. */
    public record Worker(WorkerInfo info, WorkerStatus status, long silentMillis, boolean lost)
            implements Serializable {}
}
