package io.renderfarm.server.worker;

import io.renderfarm.api.Cause;
import io.renderfarm.api.internal.Ticker;
import io.renderfarm.api.internal.text.Printable;
import io.renderfarm.api.wire.Event;
import io.renderfarm.api.wire.RenderException;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Failures that are the worker's own, such as a full disk. They name the worker, and reach its operator's log. */
final class OwnFaults {
    /** Such a fault fails every image, and a line for each would bury the log. */
    private static final long QUIET_NANOS = TimeUnit.SECONDS.toNanos(10);

    private final String worker;
    private final boolean embedded;
    private final Ticker ticker;
    private long loggedNanos;
    private @Nullable String aside;
    private long asideUntilNanos;

    /** An embedded worker has neither a name nor a log apart from its client's. */
    OwnFaults(String worker, boolean embedded, Ticker ticker) {
        this.worker = worker;
        this.embedded = embedded;
        this.ticker = ticker;
        loggedNanos = ticker.nanos() - QUIET_NANOS;
    }

    /** Notes that a job avoids this worker. It is shown for all that time, even if the job ends first. */
    synchronized void setAside(String job, long millis, String reason) {
        aside = "job " + job + ": " + reason.substring(0, Math.min(reason.length(), 500));
        asideUntilNanos = ticker.nanos() + TimeUnit.MILLISECONDS.toNanos(millis);
        LoggerFactory.getLogger(OwnFaults.class).warn("set aside by {}", Printable.of(aside));
    }

    /** The last job to set this worker aside, and why; null once its time is over. */
    synchronized @Nullable String setAside() {
        return ticker.nanos() - asideUntilNanos < 0 ? aside : null;
    }

    /** The event for an attempt's failure. One that is the worker's own is reported. */
    Event failed(HeldAttempt attempt, RenderException failure) {
        return new Event.Failed(
                attempt.number(),
                failure.kind() == Cause.WORKER_FAULT ? report(failure.reason()).with(failure.detail()) : failure);
    }

    /** Logs a fault, and returns it as the client is to hear it. */
    synchronized RenderException report(String reason) {
        if (embedded) {
            return new RenderException(Cause.WORKER_FAULT, reason);
        }
        String named = "worker " + worker + ": " + reason;
        if (ticker.nanos() - loggedNanos >= QUIET_NANOS) {
            loggedNanos = ticker.nanos();
            LoggerFactory.getLogger(OwnFaults.class).warn("{}", Printable.of(named));
        }
        return new RenderException(Cause.WORKER_FAULT, named);
    }
}
