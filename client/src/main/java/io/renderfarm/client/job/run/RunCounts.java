package io.renderfarm.client.job.run;

import io.renderfarm.api.Status;
import io.renderfarm.api.wire.JobStatus;
import io.renderfarm.client.text.Units;

/** The running counts of a group or a job. It counts sources, not files. Any thread may read it. */
public final class RunCounts {
    private volatile int total;
    private volatile int complete;
    private volatile int skipped;
    private volatile int errored;
    private volatile int aborted;

    /** How a source ended. */
    enum Outcome {
        COMPLETE,
        SKIPPED,
        ERRORED,
        ABORTED
    }

    RunCounts() {}

    synchronized void expect() {
        total++;
    }

    synchronized void count(Outcome outcome) {
        switch (outcome) {
            case COMPLETE -> complete++;
            case SKIPPED -> skipped++;
            case ERRORED -> errored++;
            case ABORTED -> aborted++;
        }
    }

    int total() {
        return total;
    }

    int complete() {
        return complete;
    }

    int skipped() {
        return skipped;
    }

    int errored() {
        return errored;
    }

    int aborted() {
        return aborted;
    }

    int finished() {
        return complete + skipped + errored + aborted;
    }

    boolean isFinished() {
        return finished() == total;
    }

    /** MediaTracker's flags. What is up to date is complete, and so is a shard with nothing in it. */
    int status() {
        return (isFinished() ? 0 : Status.LOADING)
                | (aborted > 0 ? Status.ABORTED : 0)
                | (errored > 0 ? Status.ERRORED : 0)
                | (complete + skipped > 0 || total == 0 ? Status.COMPLETE : 0);
    }

    /** For {@code status}, to which what is up to date is complete. */
    synchronized JobStatus.Group asGroup(int id) {
        return new JobStatus.Group(id, status(), total, complete + skipped, errored, aborted);
    }

    /** As in {@code 40 complete, 3 skipped (up to date), 2 errored}. */
    @Override
    public String toString() {
        return Units.count(complete) + " complete"
                + (skipped > 0 ? ", " + Units.count(skipped) + " skipped (up to date)" : "")
                + (errored > 0 ? ", " + Units.count(errored) + " errored" : "")
                + (aborted > 0 ? ", " + Units.count(aborted) + " aborted" : "");
    }
}
