package io.renderfarm.server.worker;

import io.renderfarm.api.Cause;
import io.renderfarm.api.internal.Threads;
import io.renderfarm.api.internal.Ticker;
import io.renderfarm.api.wire.Event;
import io.renderfarm.api.wire.WorkerStatus;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The threads that render, one task each at a time, and the deadlines that they are held to. */
final class Slots implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Slots.class);

    /** How long a task may ignore being stopped before its slot gets a new thread. */
    private static final long PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(3);

    /** Both calls come on the slot's own thread. */
    interface Runner {
        RunningAttempt prepare(HeldAttempt attempt, Ticker ticker);

        Event run(RunningAttempt run);
    }

    private final Runner runner;
    private final Ticker ticker;
    private final WorkerCounts counts;
    private final FairQueue queue = new FairQueue();
    private final Set<RunningAttempt> runs = new LinkedHashSet<>();
    private long watchedNanos;
    private boolean draining;
    private boolean closed;

    Slots(Runner runner, WorkerCounts counts, Ticker ticker) {
        this.runner = runner;
        this.counts = counts;
        this.ticker = ticker;
        watchedNanos = ticker.nanos();
    }

    void start(int count) {
        for (int i = 0; i < count; i++) {
            Threads.start("slot", this::work);
        }
    }

    synchronized void add(List<HeldAttempt> attempts) {
        for (HeldAttempt attempt : attempts) {
            if (draining) {
                handBack(attempt);
            } else {
                queue.add(attempt, ticker.nanos());
            }
        }
        notifyAll();
    }

    /** Hands back those that wait, and with {@code abort} stops those that run. */
    synchronized void remove(List<HeldAttempt> attempts, boolean abort) {
        for (HeldAttempt attempt : attempts) {
            if (queue.remove(attempt)) {
                handBack(attempt);
            }
        }
        for (RunningAttempt run : runs) {
            if (abort && attempts.contains(run.attempt) && handBack(run.attempt)) {
                counts.aborted();
                run.stop();
            }
        }
    }

    synchronized void end(Session session) {
        remove(session.close(), true);
        queue.forget(session);
    }

    synchronized void drain() {
        draining = true;
        remove(queue.waiting(), false);
    }

    private static boolean handBack(HeldAttempt attempt) {
        return attempt.session.finish(attempt, new Event.Returned(attempt.number()));
    }

    private void work() {
        for (RunningAttempt run = next(); run != null; run = next()) {
            // Still listed meanwhile, so that if this thread dies here, the deadline ends the task and replaces it.
            finish(run.attempt, runner.run(run));
            synchronized (this) {
                if (!runs.remove(run)) {
                    return;
                }
                queue.ended(run.attempt, ticker.nanos());
            }
        }
    }

    private synchronized @Nullable RunningAttempt next() {
        // An interrupt comes only under this lock, to a listed run, so any that is pending was meant for the last task.
        Thread.interrupted();
        while (!closed) {
            HeldAttempt attempt = queue.next(ticker.nanos());
            if (attempt != null) {
                RunningAttempt run = runner.prepare(attempt, ticker);
                runs.add(run);
                attempt.session.note(attempt, new Event.Started(attempt.number()));
                return run;
            }
            try {
                wait(queue.lookAgainMillis());
            } catch (InterruptedException e) {
                LOG.debug("an idle slot was interrupted");
            }
        }
        return null;
    }

    /** Ends an attempt, unless it has ended. */
    void finish(HeldAttempt attempt, Event outcome) {
        // Counted first, so that a client that has its result finds it in the worker's status.
        synchronized (attempt.session) {
            if (attempt.outcome == null) {
                counts.count(attempt, outcome);
                attempt.session.finish(attempt, outcome);
            }
        }
    }

    /** Fails tasks that are past their deadline, and replaces threads that do not come back. */
    synchronized void watch() {
        long now = ticker.nanos();
        // If this process was suspended, the time that passed was not the pictures' doing.
        if (now - watchedNanos > PATIENCE_NANOS) {
            runs.forEach(RunningAttempt::restartDeadline);
        }
        watchedNanos = now;
        for (RunningAttempt run : List.copyOf(runs)) {
            HeldAttempt attempt = run.attempt;
            if (run.overdue(now)) {
                String reason =
                        "it was not done after " + attempt.request.deadlineMillis() / 1000.0 + " s (--deadline)";
                LOG.warn("{}: {}", attempt, reason);
                finish(attempt, new Event.Failed(attempt.number(), Cause.DEADLINE, reason));
                run.stop();
            } else if (run.ignoredStopFor(now) > PATIENCE_NANOS) {
                LOG.warn("{} does not stop; its slot gets a new thread", attempt);
                runs.remove(run);
                queue.ended(attempt, now);
                run.abandon();
                start(1);
            }
        }
    }

    synchronized List<WorkerStatus.Running> running() {
        return runs.stream()
                .map(run -> new WorkerStatus.Running(
                        run.attempt.session.job,
                        run.attempt.request.id(),
                        run.attempt.request.name(),
                        run.nanos() / 1_000_000,
                        run.framePercent()))
                .toList();
    }

    synchronized int queued() {
        return queue.waiting().size();
    }

    @Override
    public synchronized void close() {
        closed = true;
        runs.forEach(RunningAttempt::stop);
        notifyAll();
    }
}
