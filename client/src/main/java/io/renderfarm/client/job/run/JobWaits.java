package io.renderfarm.client.job.run;

import io.renderfarm.api.internal.Ticker;
import io.renderfarm.api.wire.Protocol;
import io.renderfarm.client.job.BadJobException;
import io.renderfarm.client.job.journal.OutInUseException;
import io.renderfarm.client.job.journal.StateFolder;
import io.renderfarm.client.lifecycle.JobLifecycle;
import io.renderfarm.client.tracker.FarmTracker;
import io.renderfarm.client.tracker.FarmUnavailableException;
import io.renderfarm.client.tracker.InternalAccess;
import io.renderfarm.client.tracker.TrackerBuilder;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** What a run waits for before it plans: its output folder, and its first worker. Only the job's own thread calls it. */
public final class JobWaits {
    /** How long a job waits for a worker when nobody is likely to be watching it, unless its user has set a time. */
    private static final Duration UNATTENDED_PATIENCE = Duration.ofHours(1);

    private static final Duration LOCK_POLL = Duration.ofMillis(250);

    private final JobLifecycle lifecycle;
    private final boolean usualPatience;
    private final Ticker clock;
    private @Nullable QueueListener queue;
    private boolean unattended;

    /** Hears that the job is about to wait for another one in its output folder, and may refuse it instead. */
    public interface QueueListener {
        void beforeWaiting(String out) throws BadJobException, IOException;
    }

    /** {@code usualPatience} is false if the user has said how long the job waits for workers. */
    public JobWaits(JobLifecycle lifecycle, boolean usualPatience, Ticker clock) {
        this.lifecycle = lifecycle;
        this.usualPatience = usualPatience;
        this.clock = clock;
    }

    /** Makes the job wait for an output folder that is in use. Without this it is refused. */
    public void queueForOut(QueueListener listener) {
        queue = listener;
    }

    /** Says that the job has waited for another, so that nobody is there to start it again if it finds no worker. */
    public void markUnattended() {
        unattended = true;
    }

    /**
     * Locks the output folder before the journal is read. A job that does not queue leaves a new folder for later, so that
     * none is made if the job is refused. One that queues cannot: its plan must see what the job before it has made.
     */
    void lockBeforePlanning(StateFolder state) throws BadJobException, IOException {
        QueueListener listener = queue;
        if (listener == null && !state.exists()) {
            return;
        }
        try {
            state.lock();
        } catch (OutInUseException inUse) {
            if (listener == null) {
                throw inUse;
            }
            lifecycle.awaitJob(inUse.job());
            listener.beforeWaiting(state.out().toString());
            awaitLock(state);
            lifecycle.stopWaiting();
            markUnattended();
        }
    }

    private void awaitLock(StateFolder state) throws IOException {
        while (clock.pause(LOCK_POLL) && !lifecycle.isStopping()) {
            try {
                state.lock();
                return;
            } catch (OutInUseException inUse) {
                lifecycle.awaitJob(inUse.job());
            }
        }
        throw new InterruptedIOException("interrupted while waiting for " + state.out());
    }

    /** Returns once the tracker has a worker. A cancel or a signal ends the wait, and one that was paused starts afresh. */
    FarmTracker openTracker(TrackerBuilder builder) throws IOException {
        InternalAccess.partOf(builder, lifecycle.name(), usualPatience ? UNATTENDED_PATIENCE : null);
        if (usualPatience && unattended) {
            builder.waitForWorkers(UNATTENDED_PATIENCE);
        }
        try {
            do {
                lifecycle.awaitWorker();
                try {
                    return builder.open();
                } catch (FarmUnavailableException e) {
                    if (!lifecycle.wasPausedWhileAwaitingWorker()) {
                        throw e;
                    }
                }
            } while (clock.pause(Protocol.HEARTBEAT));
            throw new InterruptedIOException("interrupted while waiting for a worker");
        } finally {
            lifecycle.stopWaiting();
        }
    }
}
