package io.renderfarm.client.tracker;

import io.renderfarm.api.Status;
import io.renderfarm.api.wire.Tally;
import java.util.Arrays;

/** How many images of a group or a job had each status at one moment. */
public final class Counts {
    private final int[] byStatus;

    /** Takes counts in the order of {@link GroupCounts#index}. */
    Counts(int[] byStatus) {
        this.byStatus = byStatus.clone();
    }

    /** All images. */
    public int total() {
        return Arrays.stream(byStatus).sum();
    }

    /** Those that nothing has asked to load. */
    public int notStarted() {
        return byStatus[GroupCounts.index(0)];
    }

    /** Those that wait for a slot or have one. */
    public int loading() {
        return byStatus[GroupCounts.index(Status.LOADING)];
    }

    /** Those with every rendition made. */
    public int complete() {
        return byStatus[GroupCounts.index(Status.COMPLETE)];
    }

    /** Those that failed. */
    public int errored() {
        return byStatus[GroupCounts.index(Status.ERRORED)];
    }

    /** Those that were cancelled. */
    public int aborted() {
        return byStatus[GroupCounts.index(Status.ABORTED)];
    }

    /** The OR of the images' {@link Status} flags. */
    public int status() {
        return (loading() > 0 ? Status.LOADING : 0)
                | (aborted() > 0 ? Status.ABORTED : 0)
                | (errored() > 0 ? Status.ERRORED : 0)
                | (complete() > 0 ? Status.COMPLETE : 0);
    }

    Tally toTally(int id) {
        return new Tally(id, status(), total(), complete(), 0, errored(), aborted());
    }

    boolean finished() {
        return notStarted() == 0 && loading() == 0;
    }

    @Override
    public String toString() {
        return complete() + " complete, " + errored() + " errored, " + aborted() + " aborted, " + loading()
                + " loading, " + notStarted() + " not started";
    }
}
