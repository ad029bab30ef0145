package io.renderfarm.client.watch.status;

import io.renderfarm.api.wire.JobSummary;
import io.renderfarm.api.wire.Tally;
import io.renderfarm.client.text.Units;

/** How a job stands or has ended, in the words that every verb uses. */
public final class JobWords {
    private JobWords() {}

    /** As in {@code 40 complete, 3 skipped (up to date), 2 errored}. */
    public static String counts(Tally tally) {
        return Units.count(tally.complete()) + " complete"
                + (tally.skipped() > 0 ? ", " + Units.count(tally.skipped()) + " skipped (up to date)" : "")
                + (tally.errored() > 0 ? ", " + Units.count(tally.errored()) + " errored" : "")
                + (tally.aborted() > 0 ? ", " + Units.count(tally.aborted()) + " aborted" : "");
    }

    /** The same, starting as {@code 40 of 50 complete} does. */
    public static String countsOfTotal(Tally tally) {
        return counts(tally).replaceFirst(" ", " of " + Units.count(tally.total()) + " ");
    }

    /** What follows the name of a job that is over: "succeeded", or "did not succeed" and the cause. */
    public static String ending(JobSummary job) {
        return job.succeeded() ? "succeeded" : "did not succeed: " + cause(job);
    }

    static String cause(JobSummary job) {
        String stopped = job.stopped();
        if (stopped == null) {
            return job.all().errored() > 0 ? errors(job) : countsOfTotal(job.all());
        }
        return job.all().errored() > 0 ? stopped + "; " + errors(job) : stopped;
    }

    static String errors(JobSummary job) {
        int errored = job.all().errored();
        return Units.count(errored, "image") + " errored"
                + job.errors().stream()
                        .findFirst()
                        .map(first -> (errored > 1 ? ", such as " : ": ") + first.source() + ": " + first.reason())
                        .orElse("");
    }
}
