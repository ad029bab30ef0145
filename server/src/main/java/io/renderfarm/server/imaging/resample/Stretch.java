package io.renderfarm.server.imaging.resample;

/**
 * Where the outputs lie on the source, along one side and in its pixels.
 *
 * @param start where the first output begins
 * @param step the length of each
 */
public record Stretch(double start, double step, int count) {
    /** The {@code count} outputs from {@code offset} on, when a side of {@code span} pixels is scaled to {@code scaled}. */
    static Stretch of(double span, int scaled, int offset, int count) {
        return new Stretch(offset * span / scaled, span / scaled, count);
    }

    /** Whether each output is one of the source's pixels. */
    boolean keepsPixels() {
        return step == 1 && start == Math.rint(start);
    }

    /** One output for each pair. With {@code fromEnd}, pairs are counted from the far end. */
    Stretch halved(boolean fromEnd) {
        return new Stretch(fromEnd ? start - count % 2 * step : start, 2 * step, (count + 1) / 2);
    }
}
