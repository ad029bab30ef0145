package io.renderfarm.client.lifecycle;

import io.renderfarm.api.internal.Ticker;
import java.time.Duration;

/** A clock that starts in 1970 and moves only when it is told to, or when someone pauses on it. */
public class ManualClock implements Ticker {
    private volatile Duration now = Duration.ZERO;

    public synchronized void advance(Duration time) {
        now = now.plus(time);
    }

    public Duration now() {
        return now;
    }

    @Override
    public long nanos() {
        return now.toNanos();
    }

    @Override
    public long epochMillis() {
        return now.toMillis();
    }

    @Override
    public boolean pause(Duration time) {
        advance(time);
        return !Thread.currentThread().isInterrupted();
    }
}
