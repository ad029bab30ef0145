package io.renderfarm.client.text;

import io.renderfarm.api.internal.text.Quantities;
import java.time.Duration;
import java.util.Map;

/** Durations, sizes and counts, as people type and read them. Parsers throw IllegalArgumentException. */
public final class Units {

    private Units() {}

    /** Reads {@code 90}, which is seconds, or {@code 500ms}, {@code 30s}, {@code 5m}, {@code 2h}, {@code 1d}. */
    public static Duration parseDuration(String text) {
        Map<String, Long> millis = Map.of(
                "ms", 1L, "", 1000L, "s", 1000L, "m", 60_000L, "min", 60_000L, "h", 3_600_000L, "d", 86_400_000L);
        return Duration.ofMillis(Quantities.parse(text, millis, "a duration such as 30s, 5m or 2h"));
    }

    /** Reads pixels: a plain number, or millions as in {@code 200MP}. */
    public static long parsePixels(String text) {
        Map<String, Long> factors = Map.of("", 1L, "m", 1_000_000L, "mp", 1_000_000L, "gp", 1_000_000_000L);
        return Quantities.parse(text, factors, "a number of pixels such as 200MP");
    }

    /** As in {@code 0.4 s}, {@code 42 s}, {@code 3 min 5 s} and {@code 2 h 10 min}. */
    public static String duration(Duration time) {
        long seconds = time.toSeconds();
        if (seconds < 10) {
            return tenths(time.toMillis() / 1000.0) + " s";
        }
        if (seconds < 60) {
            return seconds + " s";
        }
        return seconds < 3600
                ? seconds / 60 + " min " + seconds % 60 + " s"
                : seconds / 3600 + " h " + seconds / 60 % 60 + " min";
    }

    /** As in {@code 512 B} and {@code 1.5 MB}, in thousands. */
    public static String bytes(long bytes) {
        double value = (double) bytes;
        int prefix = -1;
        for (; Math.abs(value) >= 999.95; prefix++) {
            value /= 1000;
        }
        return prefix < 0 ? bytes + " B" : tenths(value) + " " + "kMGTPE".charAt(prefix) + "B";
    }

    /** As in {@code 100,000}. Formatter is avoided here and in {@link #tenths}: loading it slows a short run. */
    public static String count(long count) {
        StringBuilder digits = new StringBuilder(Long.toString(count));
        for (int at = digits.length() - 3; at > (count < 0 ? 1 : 0); at -= 3) {
            digits.insert(at, ',');
        }
        return digits.toString();
    }

    /** As in {@code 1 image} and {@code 2,000 images}, for a noun whose plural adds an s. */
    public static String count(long count, String noun) {
        return count(count) + " " + noun + (count == 1 ? "" : "s");
    }

    /** A number with one decimal. */
    public static String tenths(double value) {
        long tenths = Math.round(Math.abs(value) * 10);
        return (value < 0 ? "-" : "") + tenths / 10 + "." + tenths % 10;
    }

    /** As in {@code 12.5/s}, or {@code 3.0/min} when it is slow. */
    public static String rate(double perSecond) {
        if (perSecond < 1) {
            return tenths(perSecond * 60) + "/min";
        }
        return (perSecond < 100 ? tenths(perSecond) : count(Math.round(perSecond))) + "/s";
    }
}
