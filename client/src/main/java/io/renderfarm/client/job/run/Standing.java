package io.renderfarm.client.job.run;

import io.renderfarm.api.internal.Threads;
import io.renderfarm.api.wire.Identity;
import io.renderfarm.api.wire.JobOrder;
import io.renderfarm.api.wire.JobStatus;
import io.renderfarm.api.wire.JobSummary;
import io.renderfarm.api.wire.JobSummary.State;
import io.renderfarm.api.wire.Protocol;
import io.renderfarm.api.wire.Tally;
import io.renderfarm.client.job.OutFolder;
import io.renderfarm.client.tracker.FarmTracker;
import io.renderfarm.client.tracker.FarmUnavailableException;
import io.renderfarm.client.tracker.InternalAccess;
import io.renderfarm.client.tracker.TrackerBuilder;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * How a submitted job stands, from before it has a tracker until after its last file, and what it has been told to do.
 * Its record on this machine and the registry both read it. Any thread may call it.
 */
public final class Standing {
    public static final String CANCELLED = "the job was cancelled";

    /** How long a job that is under way waits for a worker, unless its user has said. */
    private static final Duration PATIENCE = Duration.ofHours(1);

    private static final String A_WORKER = "a worker";

    private final String name;
    private final int priority;
    private final boolean patient;
    private final long submitted;
    private final String client = Identity.client();
    private String label;
    private @Nullable Long started;
    private @Nullable Long ended;
    private @Nullable String waitingFor;
    private boolean followed;
    private @Nullable Thread opening;
    private long sinceNanos;
    private @Nullable FarmTracker tracker;
    private @Nullable RunAccount account;
    private @Nullable Long elapsedMillis;
    private JobSummary.Products products = JobSummary.Products.NONE;
    private @Nullable Integer exitCode;
    private @Nullable String stopped;
    private boolean pausedBeforeStart;
    private volatile boolean pausedWhileOpening;
    private volatile boolean cancelled;

    /**
     * Starts as waiting.
     *
     * @param patient whether it waits an hour for workers once it is under way
     * @param earlier the times of the run that this one resumes
     */
    public Standing(String name, String label, int priority, boolean patient, JobSummary.@Nullable Times earlier) {
        this.name = name;
        this.label = label;
        this.priority = priority;
        this.patient = patient;
        this.submitted = earlier == null ? System.currentTimeMillis() : earlier.submitted();
        this.started = earlier == null ? null : earlier.started();
    }

    public String name() {
        return name;
    }

    /** When it first began to render, in this run or one that it resumes, in milliseconds since 1970. */
    public synchronized OptionalLong firstStart() {
        return started == null ? OptionalLong.empty() : OptionalLong.of(started);
    }

    /** It waits for another job. Nobody will be watching when its turn comes, so it is then under way. */
    public synchronized void follow(String other) {
        waitingFor = "job " + other;
        followed = true;
    }

    /** Opens the job's tracker. {@link #stopWaiting} and a cancel end the wait for a worker. */
    FarmTracker open(TrackerBuilder builder, String fullLabel) throws IOException {
        InternalAccess.partOf(builder, name);
        synchronized (this) {
            if (patient) {
                InternalAccess.patienceOnceStarted(followed ? builder.waitForWorkers(PATIENCE) : builder, PATIENCE);
            }
            label = fullLabel;
            waitingFor = A_WORKER;
            sinceNanos = System.nanoTime();
            opening = Thread.currentThread();
        }
        try {
            return openDespitePauses(builder);
        } finally {
            synchronized (this) {
                opening = null;
                waitingFor = null;
                // An interrupt that came too late to end the wait would close the journal's files instead.
                Thread.interrupted();
            }
        }
    }

    /** A wait for the first worker that a pause has touched does not count, and starts afresh. */
    private FarmTracker openDespitePauses(TrackerBuilder builder) throws IOException {
        while (true) {
            synchronized (this) {
                pausedWhileOpening = pausedBeforeStart;
            }
            try {
                return builder.open();
            } catch (FarmUnavailableException e) {
                if (!pausedWhileOpening) {
                    throw e;
                }
            }
            if (!Threads.pause(Protocol.HEARTBEAT)) {
                throw new InterruptedIOException("interrupted while waiting for a worker");
            }
        }
    }

    /** How long it has been waiting for its first worker; zero if it is not. */
    public synchronized Duration waitedForWorker() {
        return opening == null ? Duration.ZERO : Duration.ofNanos(System.nanoTime() - sinceNanos);
    }

    /** Ends a wait for the first worker, if it is in one. */
    public synchronized void stopWaiting() {
        if (opening != null) {
            opening.interrupt();
        }
    }

    synchronized void begin(FarmTracker running, RunAccount counts) {
        tracker = running;
        account = counts;
        sinceNanos = System.nanoTime();
        started = started != null ? started : System.currentTimeMillis();
        if (pausedBeforeStart) {
            running.pause();
        }
    }

    synchronized void finish(Summary summary, OutFolder out) {
        elapsedMillis = summary.time().toMillis();
        products = summary.products(out);
    }

    /** Only the first call counts. */
    public synchronized void end(int code, @Nullable String why) {
        if (ended == null) {
            ended = System.currentTimeMillis();
            exitCode = code;
            stopped = why;
        }
    }

    public synchronized void obey(JobOrder order) {
        switch (order) {
            case CANCEL -> cancelled = true;
            case PAUSE, RESUME -> {
                if (tracker == null) {
                    pausedBeforeStart = order == JobOrder.PAUSE;
                    pausedWhileOpening |= pausedBeforeStart;
                } else if (order == JobOrder.PAUSE) {
                    tracker.pause();
                } else {
                    tracker.resume();
                }
            }
            case NONE -> {}
        }
    }

    public synchronized boolean isPaused() {
        return state() == State.PAUSED;
    }

    public boolean isCancelled() {
        return cancelled;
    }

    /** With no secret in it. */
    public synchronized JobSummary summary() {
        State state = state();
        long elapsed = account == null ? 0 : (System.nanoTime() - sinceNanos) / 1_000_000;
        return new JobSummary(
                name,
                label,
                client,
                priority,
                state,
                state != State.WAITING ? null : tracker == null ? waitingFor : A_WORKER,
                new JobSummary.Times(submitted, started, ended, elapsedMillis != null ? elapsedMillis : elapsed),
                account == null ? Tally.NONE : account.all(),
                account == null ? List.of() : account.firstGroups(),
                account == null ? List.of() : account.firstErrors(),
                exitCode,
                stopped,
                products);
    }

    /** For the registry. One thread calls it. */
    public synchronized JobStatus status() {
        return tracker == null || account == null
                ? JobStatus.idle(summary())
                : InternalAccess.status(tracker, summary(), account.waiting());
    }

    private State state() {
        if (ended != null) {
            return State.ENDED;
        }
        if (tracker == null) {
            return pausedBeforeStart ? State.PAUSED : waitingFor != null ? State.WAITING : State.RUNNING;
        }
        if (account != null && account.all().left() == 0) {
            return State.RUNNING;
        }
        return tracker.isPaused()
                ? State.PAUSED
                : InternalAccess.waitsForWorkers(tracker) ? State.WAITING : State.RUNNING;
    }
}
