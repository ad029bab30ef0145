package io.renderfarm.client.cli;

import io.renderfarm.api.wire.JobSummary;
import io.renderfarm.client.watch.status.JobsTable;
import java.util.Objects;

/** How a job that is over ended, for a message and for an exit code. */
final class JobEnd {
    private JobEnd() {}

    /** A job that vanished has no code of its own, and counts as failed. */
    static int exitCode(JobSummary job) {
        return Objects.requireNonNullElse(job.exitCode(), ExitCode.FAILED);
    }

    static boolean succeeded(JobSummary job) {
        return exitCode(job) == ExitCode.OK;
    }

    /** What follows the job's name in a sentence: "succeeded", or "did not succeed" and the cause. */
    static String describe(JobSummary job) {
        return succeeded(job) ? "succeeded" : "did not succeed: " + JobsTable.cause(job);
    }
}
