package io.renderfarm.client.lifecycle;

/** What the process's exit status means. Scripts rely on these. */
public final class ExitCode {
    public static final int OK = 0;

    /** Some images errored or were aborted, or a verb's work failed. */
    public static final int FAILED = 1;

    /** Bad usage or a bad job; nothing was started. */
    public static final int USAGE = 2;

    /** No registry, or no worker, in time. */
    public static final int NO_FARM = 3;

    // As shells report SIGHUP, SIGINT and SIGTERM.
    public static final int HUNG_UP = 129;
    public static final int INTERRUPTED = 130;
    public static final int TERMINATED = 143;

    private ExitCode() {}
}
