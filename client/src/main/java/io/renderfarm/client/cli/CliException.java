package io.renderfarm.client.cli;

import io.renderfarm.api.internal.text.Reasons;

/** Ends a verb with a message for the user and an {@link ExitCode}. */
final class CliException extends RuntimeException {
    private final int exitCode;

    CliException(int exitCode, String message) {
        super(message);
        this.exitCode = exitCode;
    }

    /** Takes its message from the cause, whose stack trace {@code -vv} shows. */
    CliException(int exitCode, Exception cause) {
        super(Reasons.of(cause), cause);
        this.exitCode = exitCode;
    }

    static CliException usage(String message) {
        return new CliException(ExitCode.USAGE, message);
    }

    int exitCode() {
        return exitCode;
    }
}
