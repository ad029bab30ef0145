package io.renderfarm.server.imaging.resample;

import io.renderfarm.server.imaging.picture.ScalingStep;

/**
 * Where the outputs lie on the source, along one side and in its pixels.
 *
 * @param start where the first output begins
 * @param step the length of each
 */
public record Stretch(double start, double step, int count) {
    /** The columns that a plan keeps of a source which spans this many pixels. */
    static Stretch across(double span, ScalingStep.Plan plan) {
        return of(span, plan.scaled().width(), plan.x(), plan.kept().width());
    }

    static Stretch down(double span, ScalingStep.Plan plan) {
        return of(span, plan.scaled().height(), plan.y(), plan.kept().height());
    }

    /** The {@code count} outputs from {@code offset} on, when a side of {@code span} pixels is scaled to {@code scaled}. */
    private static Stretch of(double span, int scaled, int offset, int count) {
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
