package io.renderfarm.client.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Whether this process writes to a terminal that can redraw, and how large that is. */
public final class Terminal {
    private static final Size USUAL = new Size(24, 80);

    private Terminal() {}

    public record Size(int rows, int columns) {}

    /** Whether standard output is such a terminal. */
    public static boolean isOutput() {
        return isTerminal(1);
    }

    /** Whether standard output is such a terminal, and its user has not asked for no colour. */
    public static boolean hasColour() {
        return isOutput() && System.getenv().getOrDefault("NO_COLOR", "").isEmpty();
    }

    /** Whether standard error is such a terminal. */
    public static boolean isError() {
        return isTerminal(2);
    }

    /** Not by {@code System.console()}, which knows nothing of standard error, and on some JDKs is never null. */
    private static boolean isTerminal(int descriptor) {
        String kind = System.getenv("TERM");
        if (kind == null || kind.isEmpty() || kind.equals("dumb")) {
            return false;
        }
        try {
            Path link = Path.of("/proc/self/fd", Integer.toString(descriptor));
            if (Files.isSymbolicLink(link)) {
                String device = Files.readSymbolicLink(link).toString();
                return device.startsWith("/dev/pts/") || device.startsWith("/dev/tty");
            }
            Process test = new ProcessBuilder("test", "-t", Integer.toString(descriptor))
                    .inheritIO()
                    .start();
            return test.onExit().join().exitValue() == 0;
        } catch (IOException e) {
            return false;
        }
    }

    /** The size now, or 24 by 80 if it cannot be told. It starts a process, so ask about once a second at most. */
    public static Size size() {
        ProcessBuilder stty = new ProcessBuilder("stty", "size")
                .redirectInput(new File("/dev/tty"))
                .redirectError(ProcessBuilder.Redirect.DISCARD);
        try (InputStream answer = stty.start().getInputStream()) {
            Matcher size = Pattern.compile("([1-9]\\d{0,3}) ([1-9]\\d{1,3})\\s*")
                    .matcher(new String(answer.readAllBytes(), UTF_8));
            return size.matches() ? new Size(Integer.parseInt(size.group(1)), Integer.parseInt(size.group(2))) : USUAL;
        } catch (IOException e) {
            return USUAL;
        }
    }
}
