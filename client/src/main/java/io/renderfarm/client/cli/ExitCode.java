package io.renderfarm.client.cli;

/** What the process's exit status means. Scripts rely on these. */
final class ExitCode {
    static final int OK = 0;

    /** Some images errored or were aborted, or a verb's work failed. */
    static final int FAILED = 1;

    /** Bad usage or a bad job; nothing was started. */
    static final int USAGE = 2;

    /** No registry, or no worker, in time. */
    static final int NO_FARM = 3;

    // As shells report SIGHUP, SIGINT and SIGTERM.
    static final int HUNG_UP = 129;
    static final int INTERRUPTED = 130;
    static final int TERMINATED = 143;

    private ExitCode() {}
}
