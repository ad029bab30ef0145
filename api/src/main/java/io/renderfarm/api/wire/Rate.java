package io.renderfarm.api.wire;

import java.util.ArrayDeque;

/** Events a second over the last ten seconds, for {@link WorkerStatus} and {@link JobStatus}. Not thread-safe. */
public final class Rate {
    private static final long WINDOW_NANOS = 10_000_000_000L;

    private record Sample(long nanos, long count) {}

    private final ArrayDeque<Sample> samples = new ArrayDeque<>();

    /** Takes the running total at a time, and gives the rate up to it. */
    public double at(long nanos, long count) {
        while (!samples.isEmpty() && nanos - samples.getFirst().nanos() > WINDOW_NANOS) {
            samples.removeFirst();
        }
        // Time before the first event is idleness, not slowness.
        if (!samples.isEmpty() && samples.getFirst().count() == count) {
            samples.clear();
        }
        samples.addLast(new Sample(nanos, count));
        Sample oldest = samples.getFirst();
        return Math.max(0, count - oldest.count()) / Math.max(1, (nanos - oldest.nanos()) / 1e9);
    }
}
