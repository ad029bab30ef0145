package io.renderfarm.api.internal;

import java.util.ArrayDeque;

/** Events a second over the last ten seconds, or over the last ten events if they take longer. Not thread-safe. */
public final class Rate {
    private static final long WINDOW_NANOS = 10_000_000_000L;
    private static final int FEWEST_EVENTS = 10;

    private record Sample(long nanos, long count) {}

    /** Where the window starts, and then each change of the count. */
    private final ArrayDeque<Sample> samples = new ArrayDeque<>();

    /** Takes the running total at a time, and gives the rate up to it. */
    public double at(long nanos, long count) {
        // Time before the first event is idleness, not slowness.
        if (samples.size() == 1 && samples.getFirst().count() == count) {
            samples.clear();
        }
        if (samples.isEmpty() || samples.getLast().count() != count) {
            samples.addLast(new Sample(nanos, count));
        }
        Sample first = samples.removeFirst();
        while (nanos - first.nanos() > WINDOW_NANOS
                && !samples.isEmpty()
                && count - samples.getFirst().count() >= FEWEST_EVENTS) {
            first = samples.removeFirst();
        }
        samples.addFirst(first);
        long events = count - first.count();
        long usualGap = (samples.getLast().nanos() - first.nanos()) / Math.max(1, samples.size() - 1);
        if (nanos - samples.getLast().nanos() < Math.max(WINDOW_NANOS, 3 * usualGap)) {
            return Math.max(0, events) / Math.max(1, (nanos - first.nanos()) / 1e9);
        }
        // The events have stopped. A mere few are kept, as they may be the start of a slow run.
        if (events >= FEWEST_EVENTS) {
            samples.clear();
        }
        return 0;
    }
}
