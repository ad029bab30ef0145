package io.renderfarm.client.cli.common;

import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.client.lifecycle.ExitCode;
import java.util.function.Function;

/** Ends a verb with a message for the user and an {@link ExitCode}. */
public final class CliException extends RuntimeException {
    private final int exitCode;

    public CliException(int exitCode, String message) {
        super(message);
        this.exitCode = exitCode;
    }

    /** Takes its message from the cause, whose stack trace {@code -vv} shows. */
    public CliException(int exitCode, Exception cause) {
        super(Reasons.of(cause), cause);
        this.exitCode = exitCode;
    }

    public static CliException usage(String message) {
        return new CliException(ExitCode.USAGE, message);
    }

    /** Reads the value of a flag or variable, with a parser that throws IllegalArgumentException. */
    public static <T> T parse(String flag, String text, Function<String, T> parser) {
        try {
            return parser.apply(text);
        } catch (IllegalArgumentException e) {
            throw usage(flag + ": " + e.getMessage());
        }
    }

    public int exitCode() {
        return exitCode;
    }
}
