package io.renderfarm.server.worker.web;

/**
 * How soon one host may be asked again. There is no limit until the host refuses a request as one too many. That halves
 * the rate, and each reply that it serves raises the rate a little. Times are in nanoseconds. Not thread-safe.
 */
final class HostPace {
    private static final double SECOND = 1e9;
    private static final double SLOWEST = 1;
    private static final double UNLIMITED_FROM = 2_000;

    private double perSecond = Double.POSITIVE_INFINITY;
    private long next;
    private long slowed;
    private boolean servedSinceSlowed = true;

    /** The requests that have started, each weighing less as it ages. The sum is about the last second's rate. */
    private double recent;

    private long lastStart;

    HostPace(long now) {
        next = now;
        slowed = now - 1;
        lastStart = now;
    }

    /** How long the next request must still wait. */
    long delay(long now) {
        return Math.max(0, next - now);
    }

    void started(long now) {
        recent = recent * Math.exp((lastStart - now) / SECOND) + 1;
        lastStart = now;
        next = now + (long) (SECOND / perSecond);
    }

    void served() {
        servedSinceSlowed = true;
        perSecond = perSecond > UNLIMITED_FROM ? Double.POSITIVE_INFINITY : perSecond * 1.02 + 0.25;
    }

    /**
     * The host answered 429 or 503.
     *
     * @param start when that request began. Those already under way when the rate fell say nothing of the new rate.
     * @param again whether this URL was refused before, which may be the URL's doing if the host serves others
     * @param pause how long the host asks to be left alone
     */
    void refused(long start, long now, boolean again, long pause) {
        if (start - slowed > 0 && !(again && servedSinceSlowed)) {
            perSecond = Math.max(SLOWEST, Math.min(perSecond, recent) / 2);
            slowed = now;
            servedSinceSlowed = false;
        }
        next = now + Math.max(delay(now), Math.max(pause, (long) (SECOND / perSecond)));
    }

    /** Whether there is nothing in it worth keeping for a later request. */
    boolean isSpent(long now) {
        return delay(now) == 0 && (Double.isInfinite(perSecond) || now - lastStart > 60 * SECOND);
    }
}
