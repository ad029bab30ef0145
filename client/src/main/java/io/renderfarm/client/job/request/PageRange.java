package io.renderfarm.client.job.request;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The pages that {@code --pages} asks for, from 1 and with both ends. */
public record PageRange(int first, int last) {
    /** The most pages that one file may give, since a few bytes can claim any number. */
    public static final int MOST = 100_000;

    static final int OPEN = Integer.MAX_VALUE;

    static PageRange parse(String text) {
        Matcher range = Pattern.compile("([1-9]\\d{0,4})(-([1-9]\\d{0,4})?)?")
                .matcher(text.equalsIgnoreCase("all") ? "1-" : text.strip());
        if (range.matches()) {
            int first = Integer.parseInt(range.group(1));
            int last =
                    range.group(2) == null ? first : range.group(3) == null ? OPEN : Integer.parseInt(range.group(3));
            if (first <= last) {
                return new PageRange(first, last);
            }
        }
        throw new IllegalArgumentException(
                "--pages '" + text + "' is not a range; write all, 2, 1-3 or 2-, counting from 1");
    }
}
