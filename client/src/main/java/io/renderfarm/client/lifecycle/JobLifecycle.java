package io.renderfarm.client.lifecycle;

import io.renderfarm.api.internal.Rate;
import io.renderfarm.api.internal.Ticker;
import io.renderfarm.api.wire.JobOrder;
import io.renderfarm.api.wire.JobStatus;
import io.renderfarm.api.wire.JobSummary;
import io.renderfarm.api.wire.JobSummary.State;
import io.renderfarm.client.lifecycle.JobPhase.AwaitingJob;
import io.renderfarm.client.lifecycle.JobPhase.AwaitingWorker;
import io.renderfarm.client.lifecycle.JobPhase.Ended;
import io.renderfarm.client.lifecycle.JobPhase.Preparing;
import io.renderfarm.client.lifecycle.JobPhase.Rendering;
import io.renderfarm.client.lifecycle.JobPhase.WindingUp;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * The one owner of a job's state. The job's own thread makes these transitions, and any other is a bug:
 *
 * <pre>
 * preparing  -- awaitJob, awaitWorker --&gt;  waiting  -- stopWaiting --&gt;  preparing
 * preparing  -- startRendering --&gt;  rendering  -- windUp --&gt;  winding up
 * any phase  -- end --&gt;  ended
 * </pre>
 *
 * <p>Any thread may give it an order or ask for its summary. The job's record on this machine and its entry in the
 * registry are copies of that summary. A job never sees itself as vanished: others conclude that when its process is gone.
 */
public final class JobLifecycle {
    /** The reason that a job gives after {@code renderfarm cancel}. */
    public static final String CANCELLED = "the job was cancelled";

    private final Ticker clock;
    private final long submittedMillis;
    private final Rate pace = new Rate();
    private JobDescription description;
    private JobPhase phase = new Preparing();
    private @Nullable Long firstStartMillis;
    private volatile boolean pauseOrdered;
    private volatile boolean cancelled;
    private volatile @Nullable JobEnding signal;

    /** {@code resumed} has the times of the run that this one resumes, if there was one. */
    public JobLifecycle(JobDescription description, JobSummary.@Nullable Times resumed, Ticker clock) {
        this.description = description;
        this.clock = clock;
        this.submittedMillis = resumed == null ? clock.epochMillis() : resumed.submitted();
        this.firstStartMillis = resumed == null ? null : resumed.started();
    }

    public synchronized String name() {
        return description.name();
    }

    /** A job file may name the output folder, so the whole label is known only once that has been read. */
    public synchronized void relabel(String label) {
        description = description.withLabel(label);
    }

    /** Starts to wait for another job, or goes on to wait for a different one. {@code other} is null if it has no name yet. */
    public synchronized void awaitJob(@Nullable String other) {
        require(phase instanceof Preparing || phase instanceof AwaitingJob, "wait for a job");
        phase = new AwaitingJob(other == null ? "another job" : "job " + other);
    }

    /**
     * Starts the wait for the first worker, or starts it afresh. Until {@link #stopWaiting}, a cancel or a signal
     * interrupts the calling thread, also if it came earlier.
     */
    public synchronized void awaitWorker() {
        require(phase instanceof Preparing || phase instanceof AwaitingWorker, "wait for a worker");
        phase = new AwaitingWorker(Thread.currentThread(), clock.nanos(), pauseOrdered);
        wakeIfStopping();
    }

    /** Ends either kind of wait, whether or not what it waited for has come. */
    public synchronized void stopWaiting() {
        require(phase instanceof AwaitingJob || phase instanceof AwaitingWorker, "stop waiting");
        if (phase instanceof AwaitingWorker) {
            // An interrupt that came too late to end the wait would close the journal's files instead.
            Thread.interrupted();
        }
        phase = new Preparing();
    }

    /** A pause that was ordered earlier takes effect before this returns. */
    public void startRendering(JobWork work) {
        synchronized (this) {
            require(phase instanceof Preparing, "start rendering");
            phase = new Rendering(work, clock.nanos());
            if (firstStartMillis == null) {
                firstStartMillis = clock.epochMillis();
            }
        }
        if (pauseOrdered) {
            passOnPause(work);
        }
    }

    /** Says that the last file is written, how long the run took and what it made. */
    public synchronized void windUp(Duration time, JobSummary.Products products) {
        require(phase instanceof Rendering, "wind up");
        phase = new WindingUp(phase.work().orElseThrow(), time, products);
    }

    /** Returns the ending that counts: that of the first call, or that of a signal which came before it. */
    public synchronized JobEnding end(JobEnding ending) {
        if (phase instanceof Ended ended) {
            return ended.ending();
        }
        JobEnding signalled = signal;
        JobEnding actual = signalled != null ? signalled : ending;
        phase = new Ended(actual, clock.epochMillis(), phase.work(), phase.elapsed(clock.nanos()), phase.products());
        return actual;
    }

    private void require(boolean allowed, String transition) {
        if (!allowed) {
            throw new IllegalStateException("a job cannot " + transition + " in the phase "
                    + phase.getClass().getSimpleName());
        }
    }

    /** Takes an order from {@code pause}, {@code resume} or {@code cancel}. The same one may come many times. */
    public void obey(JobOrder order) {
        switch (order) {
            case CANCEL -> cancel();
            case PAUSE -> notePause(true).ifPresent(this::passOnPause);
            case RESUME -> notePause(false).ifPresent(this::passOnPause);
            case NONE -> {}
        }
    }

    private synchronized void cancel() {
        cancelled = true;
        wakeIfStopping();
    }

    /** Says that a signal is ending the process, and how the job will therefore end. */
    public synchronized void interrupt(JobEnding bySignal) {
        signal = bySignal;
        wakeIfStopping();
    }

    private void wakeIfStopping() {
        if (isStopping() && phase instanceof AwaitingWorker waiting) {
            waiting.waiter().interrupt();
        }
    }

    /** Returns the work that must be told, if there is any yet. */
    private synchronized Optional<JobWork> notePause(boolean pause) {
        pauseOrdered = pause;
        if (pause && phase instanceof AwaitingWorker waiting) {
            phase = new AwaitingWorker(waiting.waiter(), waiting.sinceNanos(), true);
        }
        return phase.work();
    }

    /** Two threads may be here with opposite orders, so each repeats until the work has the latest. */
    private void passOnPause(JobWork work) {
        boolean passed;
        do {
            passed = pauseOrdered;
            work.setPaused(passed);
        } while (passed != pauseOrdered);
    }

    public boolean isCancelled() {
        return cancelled;
    }

    public boolean isInterrupted() {
        return signal != null;
    }

    /** Whether it has been cancelled or interrupted. */
    public boolean isStopping() {
        return isCancelled() || isInterrupted();
    }

    public boolean isPaused() {
        return currentPhase().state(pauseOrdered) == State.PAUSED;
    }

    /** How long it has been waiting for its first worker; zero if it is not. */
    public synchronized Duration waitedForWorker() {
        return phase instanceof AwaitingWorker waiting
                ? Duration.ofNanos(clock.nanos() - waiting.sinceNanos())
                : Duration.ZERO;
    }

    /** Whether it is waiting for its first worker, and has been paused at any time since {@link #awaitWorker}. */
    public synchronized boolean wasPausedWhileAwaitingWorker() {
        return phase instanceof AwaitingWorker waiting && waiting.wasPaused();
    }

    /** When it first began to render, in this run or one that it resumes, in milliseconds since 1970. */
    public synchronized OptionalLong firstStart() {
        return firstStartMillis == null ? OptionalLong.empty() : OptionalLong.of(firstStartMillis);
    }

    private synchronized JobPhase currentPhase() {
        return phase;
    }

    public JobSummary summary() {
        JobDescription job;
        JobPhase now;
        Long started;
        synchronized (this) {
            job = description;
            now = phase;
            started = firstStartMillis;
        }
        State state = now.state(pauseOrdered);
        JobProgress progress = now.work().map(JobWork::progress).orElse(JobProgress.NONE);
        Ended ended = now instanceof Ended over ? over : null;
        return new JobSummary(
                job.name(),
                job.label(),
                job.client(),
                job.priority(),
                state,
                state == State.WAITING ? now.waitingFor() : null,
                new JobSummary.Times(
                        submittedMillis,
                        started,
                        ended == null ? null : ended.epochMillis(),
                        now.elapsed(clock.nanos()).toMillis()),
                progress.all(),
                progress.groups(),
                progress.firstErrors(),
                ended == null ? null : ended.ending().exitCode(),
                ended == null
                        ? now.work().flatMap(JobWork::stopReason).orElse(null)
                        : ended.ending().reason(),
                now.products());
    }

    /** The summary with the job's pace, for the registry. Only one thread calls it. */
    public JobStatus status() {
        Optional<JobWork> work = currentPhase().work();
        JobSummary summary = summary();
        if (work.isEmpty()) {
            return JobStatus.idle(summary);
        }
        double rate = pace.at(clock.nanos(), summary.all().attempted());
        return new JobStatus(summary, work.get().queued(), rate, work.get().recentErrors());
    }
}
