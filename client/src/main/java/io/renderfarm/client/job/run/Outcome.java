package io.renderfarm.client.job.run;

import io.renderfarm.api.Status;
import io.renderfarm.api.wire.Tally;

/** How a source ended. */
enum Outcome {
    COMPLETE,
    SKIPPED,
    ERRORED,
    ABORTED;

    /** The tally of sources that have yet to end. A shard with nothing in it is complete. */
    static Tally expecting(int id, int total) {
        return new Tally(id, total == 0 ? Status.COMPLETE : Status.LOADING, total, 0, 0, 0, 0);
    }

    /** The tally once another of its sources has ended so. To MediaTracker's flags, what is up to date is complete. */
    Tally addTo(Tally before) {
        int flag = this == ERRORED ? Status.ERRORED : this == ABORTED ? Status.ABORTED : Status.COMPLETE;
        return new Tally(
                before.id(),
                (before.status() | flag) & ~(before.left() == 1 ? Status.LOADING : 0),
                before.total(),
                before.complete() + (this == COMPLETE ? 1 : 0),
                before.skipped() + (this == SKIPPED ? 1 : 0),
                before.errored() + (this == ERRORED ? 1 : 0),
                before.aborted() + (this == ABORTED ? 1 : 0));
    }
}
