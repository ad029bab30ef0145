package io.renderfarm.client.farm.schedule;

import static java.util.Objects.requireNonNull;

import io.renderfarm.api.Cause;
import io.renderfarm.api.wire.Event;
import io.renderfarm.api.wire.UrlAccess;
import io.renderfarm.api.wire.WorkerInfo;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The one owner of task state: NEW, QUEUED, ASSIGNED, COMMITTING, ENDED, and back to QUEUED after a setback. One thread
 * feeds it what has happened and then calls {@link #dispatch}.
 */
public final class Scheduler<T extends Task> {
    private final JobClock clock;
    private final long patienceMillis;
    private int connections = UrlAccess.DEFAULT.connections();
    private final WorkerPool<T> workers = new WorkerPool<>();
    private final Backlog<T> backlog = new Backlog<>(workers);
    private final Balancer<T> balancer = new Balancer<>(workers, backlog, this::assign);
    private final Set<Assignment<T>> committing = new LinkedHashSet<>();
    private long tasks;
    private long attempts;
    private boolean isolateAll;
    private final Departures departures;

    /**
     * Makes a scheduler with no workers.
     *
     * @param patience how long after any worker has left a task that suits nobody still waits
     * @param comeBack how long it waits if the worker that left could do it
     * @param isolate whether every task is rendered in a child process from the start
     */
    public Scheduler(LongSupplier millis, Duration patience, Duration comeBack, boolean isolate) {
        this.clock = new JobClock(millis);
        this.patienceMillis = patience.toMillis();
        this.departures = new Departures(patience, comeBack);
        this.isolateAll = isolate;
    }

    /** How many downloads from one host each worker that joins from now on runs at once. */
    public void connections(int count) {
        connections = count;
    }

    public void offer(T task) {
        if (task.state == Task.State.NEW) {
            task.order = tasks++;
            task.host = task.downloadsFrom();
            queue(task);
        }
    }

    /** Aborts a task, unless it has ended or its results are being stored. */
    public void cancel(T task) {
        task.cancelled = true;
        switch (task.state) {
            case NEW -> abort(task);
            case QUEUED -> {
                backlog.remove(task);
                abort(task);
            }
            case ASSIGNED -> {
                withdraw(requireNonNull(task.attempt));
                abort(task);
            }
            case COMMITTING, ENDED -> {}
        }
    }

    private <A extends Task> void withdraw(Assignment<A> attempt) {
        attempt.worker.commands.recall(attempt, true);
        drop(attempt);
    }

    public void cancelAll() {
        backlog.all().forEach(this::cancel);
        committing.forEach(attempt -> cancel(attempt.task));
        for (ConnectedWorker<T> worker : workers.all()) {
            List.copyOf(worker.held.values()).forEach(attempt -> cancel(attempt.task));
        }
    }

    /** From the next {@link #dispatch}, no task is handed out and those that wait on workers are recalled. */
    public void pause() {
        clock.stop();
    }

    public void resume() {
        clock.start();
    }

    public ConnectedWorker<T> join(WorkerInfo info, WorkerCommands<T> commands) {
        ConnectedWorker<T> worker = new ConnectedWorker<>(info, commands, connections);
        workers.add(worker);
        departures.joined(info);
        return worker;
    }

    /** The worker takes no more tasks; it will hand back those that wait. */
    public void draining(ConnectedWorker<T> worker) {
        workers.drain(worker);
        departures.left(worker.info, clock.millis());
    }

    /**
     * The worker is gone. All that it held is suspect, not just what was known to run: a picture can kill a worker
     * before the news of its start gets out.
     */
    public void lost(ConnectedWorker<T> worker) {
        if (workers.remove(worker)) {
            departures.left(worker.info, clock.millis());
            for (Assignment<T> attempt : List.copyOf(worker.held.values())) {
                drop(attempt);
                lose(attempt);
            }
        }
    }

    /**
     * Takes news from a worker. It counts only if that worker still holds that attempt, so that a worker which was
     * given up for dead, or a reply that came twice, cannot end a task again or overwrite its output.
     */
    public void heard(ConnectedWorker<T> worker, Event event) {
        Assignment<T> attempt = worker.held.get(event.attempt());
        if (attempt == null) {
            if (event instanceof Event.Completed || event instanceof Event.Failed) {
                worker.commands.release(event.attempt());
            }
        } else if (event instanceof Event.Downloaded) {
            worker.downloads.remove(attempt);
            attempt.readyMillis = clock.millis();
        } else if (event instanceof Event.Started) {
            attempt.started = true;
            attempt.recalledMillis = null;
            balancer.unstarted.remove(attempt);
        } else if (event instanceof Event.Returned) {
            drop(attempt);
            if (attempt.stuck) {
                attempt.task.stuckOn = worker.info.id();
            }
            queue(attempt.task);
        } else if (event instanceof Event.Failed failed) {
            drop(attempt);
            attempt.task.attemptFailed(failed.detail());
            setback(attempt, failed.cause(), failed.reason());
        } else if (event instanceof Event.Completed result) {
            commit(attempt, result);
        } else {
            attempt.task.reached(event);
        }
    }

    private void commit(Assignment<T> attempt, Event.Completed result) {
        ConnectedWorker<T> worker = attempt.worker;
        unhold(attempt);
        worker.took(result.nanos());
        worker.committing++;
        committing.add(attempt);
        attempt.task.state = Task.State.COMMITTING;
        worker.commands.commit(attempt, result);
    }

    /** The results stand under their final names. */
    public void committed(Assignment<T> attempt) {
        endCommit(attempt);
        for (String name : attempt.task.setbacks.failedOn()) {
            if (!name.equals(attempt.worker.info.id())) {
                workers.strike(name, clock.millis());
            }
        }
        end(attempt.task);
    }

    /** The results were not stored; a null cause means that the worker was lost before they had all come. */
    public void commitFailed(Assignment<T> attempt, @Nullable Cause cause, String reason) {
        endCommit(attempt);
        if (attempt.task.cancelled) {
            abort(attempt.task);
        } else if (cause == null) {
            lose(attempt);
        } else {
            setback(attempt, cause, reason);
        }
    }

    private void endCommit(Assignment<T> attempt) {
        committing.remove(attempt);
        attempt.worker.committing--;
        attempt.worker.commands.release(attempt.number());
    }

    /** Acts on all that has been heard, and on the time that has passed. */
    public void dispatch() {
        long now = clock.millis();
        if (clock.isStopped()) {
            balancer.recallAll(now);
            return;
        }
        workers.pardon(now);
        boolean settled = departures.settled(now);
        departures.awaited.clear();
        if (!workers.noneOpen()) {
            backlog.stranded(now, settled ? now : now - patienceMillis, needs -> departures.await(needs, workers, now))
                    .forEach(this::giveUp);
        }
        balancer.place(now, settled);
    }

    /** The names of the workers that have left, and for whose return some tasks wait. */
    public Set<String> awaited() {
        return Set.copyOf(departures.awaited);
    }

    private void giveUp(T task) {
        Needs needs = backlog.remove(task).needs();
        Setbacks setbacks = task.setbacks;
        String name = workers.all().stream()
                .map(worker -> worker.info)
                .filter(info -> setbacks.refusedBy().contains(info.id()))
                .map(WorkerInfo::name)
                .findFirst()
                .orElse(null);
        String reason = Objects.requireNonNullElseGet(
                setbacks.refusal(),
                () -> needs.lack(workers.all().stream()
                        .filter(worker -> !worker.draining)
                        .map(worker -> worker.info.capabilities())
                        .toList()));
        end(task);
        task.failed(Cause.UNSUPPORTED, reason, name);
    }

    /** How many tasks wait for a worker to take them. */
    public int queued() {
        return backlog.size();
    }

    /** Whether the job is not paused, tasks wait, no worker takes any, and none that is leaving still has one. */
    public boolean starved() {
        return !clock.isStopped()
                && backlog.size() > 0
                && workers.noneOpen()
                && workers.all().stream().allMatch(this::idle);
    }

    public boolean committing() {
        return !committing.isEmpty();
    }

    /** Whether nothing more is expected of this worker. */
    public boolean idle(ConnectedWorker<T> worker) {
        return worker.held.isEmpty() && worker.committing == 0;
    }

    private void assign(T task, ConnectedWorker<T> worker) {
        Eligibility eligibility = backlog.remove(task);
        Assignment<T> attempt = new Assignment<>(
                ++attempts, task, worker, eligibility, isolateAll || task.setbacks.suspect(), clock.millis());
        task.state = Task.State.ASSIGNED;
        task.attempt = attempt;
        worker.hold(attempt, eligibility.needs());
        worker.downloads.add(attempt);
        balancer.unstarted.add(attempt);
        worker.commands.send(attempt);
    }

    private void unhold(Assignment<?> attempt) {
        attempt.worker.held.remove(attempt.number());
        attempt.worker.downloads.remove(attempt);
        balancer.unstarted.remove(attempt);
        if (attempt.started) {
            attempt.worker.slotFreedMillis = clock.millis();
        }
    }

    private void drop(Assignment<?> attempt) {
        unhold(attempt);
        attempt.worker.commands.release(attempt.number());
    }

    private void setback(Assignment<T> attempt, Cause cause, String reason) {
        // A job with one picture that crashes or hangs often has more, and each would cost a worker or a slot.
        isolateAll |= cause == Cause.CRASH || cause == Cause.DEADLINE;
        Setbacks next = attempt.task.setbacks.after(cause, reason, attempt.worker.info.id());
        retryOrFail(attempt, next, cause, reason);
    }

    private void lose(Assignment<T> attempt) {
        Setbacks next = attempt.task.setbacks.afterLoss();
        retryOrFail(
                attempt,
                next,
                Cause.WORKER_FAULT,
                next == null ? "its worker was lost " + Setbacks.LOSSES + " times" : "its worker was lost");
    }

    private void retryOrFail(Assignment<T> attempt, @Nullable Setbacks next, Cause cause, String reason) {
        T task = attempt.task;
        if (next == null) {
            end(task);
            task.failed(cause, reason, attempt.answerable());
        } else {
            task.setbacks = next;
            task.retrying(reason, attempt.worker.info.name());
            queue(task);
        }
    }

    private void queue(T task) {
        task.state = Task.State.QUEUED;
        task.attempt = null;
        backlog.add(task);
    }

    private static void abort(Task task) {
        end(task);
        task.aborted();
    }

    private static void end(Task task) {
        task.state = Task.State.ENDED;
        task.attempt = null;
    }
}
