package io.renderfarm.client.text;

import java.io.IOException;
import java.util.function.Supplier;

/** The kinds of text file that users give, and how large each may be. */
public enum TextKind {
    /** Read a line at a time: its limit is only there to end a pipe that never would. */
    LIST("a list", 20_000, "split it"),
    /** Its rows stay in memory. */
    DATA("a data file", 250, "split it"),
    /** A job file or a scene. It is read whole, and may be one long line of JSON. */
    DOCUMENT("a job file or scene", 64, "check that it is the right file");

    /** The most characters in a line of a list or a data file, and in a row whose values hold line breaks. */
    public static final int LONGEST_LINE = 1_000_000;

    /** The most characters in a value that a job uses, which is as many as a spreadsheet's cell holds. */
    private static final int LONGEST_VALUE = 32_767;

    private final String title;
    private final long mostBytes;
    private final String ifTooLarge;

    TextKind(String title, int mostMegabytes, String ifTooLarge) {
        this.title = title;
        this.mostBytes = mostMegabytes * 1_000_000L;
        this.ifTooLarge = ifTooLarge;
    }

    /** What to do about a file that is not UTF-8. */
    String remedy() {
        return (this == DOCUMENT ? "" : "name its encoding with --encoding, or ") + "save the file as UTF-8";
    }

    int longestLine() {
        return this == DOCUMENT ? Integer.MAX_VALUE : LONGEST_LINE;
    }

    /** Refuses a file of so many bytes, if that is too many. */
    public void requireAtMost(String label, long bytes) throws IOException {
        if (bytes > mostBytes) {
            throw new IOException(label + ": is larger than " + Units.count(mostBytes / 1_000_000)
                    + " MB, which is the most for " + title + "; " + ifTooLarge);
        }
    }

    /** The refusal of a line that is too long, at a place such as {@code list.txt:12}. */
    public static IOException longLine(String place) {
        return new IOException(place + ": a line has more than " + Units.count(LONGEST_LINE)
                + " characters, which is the most; check that it is the right file, and that it has line breaks");
    }

    /** Refuses a value that is too long; {@code what} names it, with its file and line. */
    public static void requireShort(String value, Supplier<String> what) throws IOException {
        if (value.length() > LONGEST_VALUE) {
            throw new IOException(what.get() + " has " + Units.count(value.length()) + " characters, and may have "
                    + Units.count(LONGEST_VALUE) + ": " + Excerpt.ofValue(value));
        }
    }
}
