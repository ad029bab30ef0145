package io.renderfarm.client.tracker;

import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.api.wire.JobStatus;
import io.renderfarm.api.wire.JobSummary;
import io.renderfarm.client.farm.Farm;
import io.renderfarm.client.lifecycle.JobProgress;
import io.renderfarm.client.lifecycle.JobWork;
import java.util.List;
import java.util.Optional;

/** A tracker's images, as a job's lifecycle sees them. */
record TrackerWork(ImageTable table, Farm farm, ErrorLog errors) implements JobWork {
    @Override
    public JobProgress progress() {
        return new JobProgress(table.counts(null).toTally(0), table.groups(JobSummary.MOST_GROUPS), errors.first());
    }

    @Override
    public int queued() {
        return farm.queued();
    }

    @Override
    public List<JobStatus.Failure> recentErrors() {
        return errors.recent();
    }

    @Override
    public boolean waitsForWorkers() {
        return farm.waitsForWorkers();
    }

    @Override
    public boolean isPaused() {
        return farm.isPaused();
    }

    @Override
    public void setPaused(boolean paused) {
        farm.pause(paused);
    }

    @Override
    public Optional<String> stopReason() {
        return farm.stopCause().map(Reasons::of);
    }
}
