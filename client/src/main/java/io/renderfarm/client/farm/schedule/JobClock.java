package io.renderfarm.client.farm.schedule;

import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** A job's own time, which stands still while the job is paused, so that none of its waits runs out meanwhile. */
final class JobClock {
    private final LongSupplier realMillis;
    private long pausedMillis;
    private @Nullable Long stoppedAt;

    JobClock(LongSupplier realMillis) {
        this.realMillis = realMillis;
    }

    long millis() {
        return stoppedAt != null ? stoppedAt : realMillis.getAsLong() - pausedMillis;
    }

    boolean isStopped() {
        return stoppedAt != null;
    }

    void stop() {
        stoppedAt = millis();
    }

    void start() {
        if (stoppedAt != null) {
            pausedMillis = realMillis.getAsLong() - stoppedAt;
            stoppedAt = null;
        }
    }
}
