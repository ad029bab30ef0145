package io.renderfarm.client.lifecycle;

import io.renderfarm.api.wire.JobStatus;
import java.util.List;
import java.util.Optional;

/** The images of a job that is rendering. Any thread may call it, and none does so under the lifecycle's lock. */
public interface JobWork {
    JobProgress progress();

    /** How many started images no worker holds yet. */
    int queued();

    /** The last few, oldest first. */
    List<JobStatus.Failure> recentErrors();

    /** Whether all the images that are left wait for a worker that is not there. */
    boolean waitsForWorkers();

    boolean isPaused();

    void setPaused(boolean paused);

    /** Why no further image will be rendered, if that is known before the job has ended. */
    Optional<String> stopReason();
}
