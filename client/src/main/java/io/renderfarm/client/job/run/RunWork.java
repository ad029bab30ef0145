package io.renderfarm.client.job.run;

import io.renderfarm.api.wire.JobStatus;
import io.renderfarm.client.lifecycle.JobProgress;
import io.renderfarm.client.lifecycle.JobWork;
import io.renderfarm.client.tracker.FarmTracker;
import io.renderfarm.client.tracker.InternalAccess;
import java.util.List;
import java.util.Optional;

/**
 * A run's images, as the job's lifecycle sees them. All counts come from the account, because the tracker never sees the
 * sources that are up to date, and is given the others a few thousand at a time.
 */
final class RunWork implements JobWork {
    private final JobWork tracker;
    private final RunAccount account;

    RunWork(FarmTracker tracker, RunAccount account) {
        this.tracker = InternalAccess.work(tracker);
        this.account = account;
    }

    @Override
    public JobProgress progress() {
        return account.progress();
    }

    @Override
    public int queued() {
        return tracker.queued() + account.waiting();
    }

    @Override
    public List<JobStatus.Failure> recentErrors() {
        return tracker.recentErrors();
    }

    @Override
    public boolean waitsForWorkers() {
        return hasImagesLeft() && tracker.waitsForWorkers();
    }

    /** After its last image a run writes its manifest and its report, and no pause holds those up. */
    @Override
    public boolean isPaused() {
        return hasImagesLeft() && tracker.isPaused();
    }

    private boolean hasImagesLeft() {
        return account.all().left() > 0;
    }

    @Override
    public void setPaused(boolean paused) {
        tracker.setPaused(paused);
    }

    /** A run that is stopped ends at once, and gives the reason then. */
    @Override
    public Optional<String> stopReason() {
        return Optional.empty();
    }
}
