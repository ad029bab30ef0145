package io.renderfarm.client.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.renderfarm.api.internal.text.Printable;
import java.io.PrintStream;
import org.jspecify.annotations.Nullable;

/**
 * Standard error as the logging library sees it: a line cannot steer the terminal, and does not mix with a progress
 * bar.
 */
public final class LogStream extends PrintStream {
    public static final String ERASE_LINE = "\r\u001b[K\u001b[J";

    private volatile boolean barShowing;

    public LogStream(PrintStream terminal) {
        super(terminal, true, UTF_8);
    }

    /** Says whether the terminal's last line is one that a log line should replace. */
    public static void barShowing(boolean showing) {
        if (System.err instanceof LogStream stream) {
            stream.barShowing = showing;
        }
    }

    @Override
    public void println(@Nullable String line) {
        super.println((barShowing ? ERASE_LINE : "") + Printable.of(String.valueOf(line)));
    }
}
