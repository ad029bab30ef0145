package io.renderfarm.bench;

import java.util.Arrays;
import java.util.Formatter;
import java.util.Locale;

/** Sums up and prints measurements. */
public final class Figures {
    private Figures() {}

    public static double median(double[] values) {
        double[] sorted = Arrays.stream(values).sorted().toArray();
        return (sorted[sorted.length / 2] + sorted[(sorted.length - 1) / 2]) / 2;
    }

    public static void print(String format, Object... values) {
        System.out.println(new Formatter(Locale.ROOT).format(format, values));
    }
}
