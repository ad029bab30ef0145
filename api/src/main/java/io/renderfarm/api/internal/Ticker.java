package io.renderfarm.api.internal;

import java.time.Duration;

/** The passing of time, which a test replaces so that it need not wait. */
public interface Ticker {
    Ticker SYSTEM = System::nanoTime;

    /** As {@link System#nanoTime}. */
    long nanos();

    /** The same in milliseconds. */
    default long millis() {
        return nanos() / 1_000_000;
    }

    /** As {@link System#currentTimeMillis}. */
    default long epochMillis() {
        return System.currentTimeMillis();
    }

    /** As {@link Threads#pause}. */
    default boolean pause(Duration time) {
        return Threads.pause(time);
    }
}
