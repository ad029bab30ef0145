package io.renderfarm.server.worker.web;

import io.renderfarm.api.internal.Ticker;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;

/** A clock whose pauses take no real time. */
final class SkippingTicker implements Ticker {
    private final AtomicLong skippedNanos = new AtomicLong();

    @Override
    public long nanos() {
        return System.nanoTime() + skippedNanos.get();
    }

    @Override
    public boolean pause(Duration time) {
        skippedNanos.addAndGet(time.toNanos());
        return !Thread.currentThread().isInterrupted();
    }
}
