package io.renderfarm.client.job.run;

import io.renderfarm.client.text.Units;
import java.util.ArrayDeque;
import java.util.concurrent.TimeUnit;

/** Images a second, over the last while. */
final class Pace {
    private static final long WINDOW_NANOS = TimeUnit.SECONDS.toNanos(20);

    /** The window stretches to hold this many changes, so that slow images still show a steady rate. */
    private static final int FEWEST_SAMPLES = 10;

    private record Sample(long nanos, int done) {}

    private final ArrayDeque<Sample> changes = new ArrayDeque<>();

    /** Takes the count so far and returns the rate, which is zero until something has finished. */
    double perSecond(long nanos, int done) {
        if (changes.isEmpty() || changes.getLast().done() != done) {
            changes.addLast(new Sample(nanos, done));
        }
        while (changes.size() > FEWEST_SAMPLES && nanos - changes.getFirst().nanos() > WINDOW_NANOS) {
            changes.removeFirst();
        }
        Sample first = changes.getFirst();
        return (done - first.done()) * 1e9 / Math.max(1, nanos - first.nanos());
    }

    /** As in {@code 12.5/s}, or {@code 3.0/min} when it is slow. */
    static String describe(double perSecond) {
        if (perSecond < 1) {
            return Units.tenths(perSecond * 60) + "/min";
        }
        return (perSecond < 100 ? Units.tenths(perSecond) : Units.count(Math.round(perSecond))) + "/s";
    }
}
