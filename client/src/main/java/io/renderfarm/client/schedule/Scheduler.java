package io.renderfarm.client.schedule;

import static java.util.Objects.requireNonNull;

import io.renderfarm.api.Cause;
import io.renderfarm.api.wire.Event;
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
public final class Scheduler {
    private final LongSupplier millis;
    private final long patienceMillis;
    private final Seats seats = new Seats();
    private final Backlog backlog = new Backlog(seats);
    private final Placement placement = new Placement(seats, backlog, this::assign);
    private final Set<Attempt> committing = new LinkedHashSet<>();
    private long tickets;
    private long attempts;
    private boolean isolateAll;
    private @Nullable Long lastDepartureMillis;

    /**
     * Makes a scheduler with no workers.
     *
     * @param patience how long a task waits for a worker that can do it to come back
     * @param isolate whether every task is rendered in a child process from the start
     */
    public Scheduler(LongSupplier millis, Duration patience, boolean isolate) {
        this.millis = millis;
        this.patienceMillis = patience.toMillis();
        this.isolateAll = isolate;
    }

    public void offer(Ticket ticket) {
        if (ticket.state == Ticket.State.NEW) {
            ticket.order = tickets++;
            queue(ticket);
        }
    }

    /** Aborts a task, unless it has ended or its results are being stored. */
    public void cancel(Ticket ticket) {
        ticket.cancelled = true;
        switch (ticket.state) {
            case NEW -> abort(ticket);
            case QUEUED -> {
                backlog.remove(ticket);
                abort(ticket);
            }
            case ASSIGNED -> {
                Attempt attempt = requireNonNull(ticket.attempt);
                attempt.seat.outlet.recall(attempt, true);
                drop(attempt);
                abort(ticket);
            }
            case COMMITTING, ENDED -> {}
        }
    }

    public void cancelAll() {
        backlog.all().forEach(this::cancel);
        committing.forEach(attempt -> cancel(attempt.ticket));
        for (Seat seat : seats.all()) {
            List.copyOf(seat.held.values()).forEach(attempt -> cancel(attempt.ticket));
        }
    }

    public Seat join(WorkerInfo worker, Outlet outlet) {
        Seat seat = new Seat(worker, outlet);
        seats.add(seat);
        return seat;
    }

    /** The worker takes no more tasks; it will hand back those that wait. */
    public void draining(Seat seat) {
        seats.drain(seat);
        lastDepartureMillis = millis.getAsLong();
    }

    /**
     * The worker is gone. All that it held is suspect, not just what was known to run: a picture can kill a worker
     * before the news of its start gets out.
     */
    public void lost(Seat seat) {
        if (seats.remove(seat)) {
            lastDepartureMillis = millis.getAsLong();
            for (Attempt attempt : List.copyOf(seat.held.values())) {
                drop(attempt);
                lose(attempt);
            }
        }
    }

    /**
     * Takes news from a worker. It counts only if that worker still holds that attempt, so that a worker which was
     * given up for dead, or a reply that came twice, cannot end a task again or overwrite its output.
     */
    public void heard(Seat seat, Event event) {
        Attempt attempt = seat.held.get(event.attempt());
        if (attempt == null) {
            if (event instanceof Event.Completed || event instanceof Event.Failed) {
                seat.outlet.release(event.attempt());
            }
        } else if (event instanceof Event.Started) {
            attempt.started = true;
            attempt.recalledMillis = null;
            placement.unstarted.remove(attempt);
        } else if (event instanceof Event.Returned) {
            drop(attempt);
            if (attempt.stuck) {
                attempt.ticket.stuckOn = seat.worker.id();
            }
            queue(attempt.ticket);
        } else if (event instanceof Event.Failed failed) {
            drop(attempt);
            setback(attempt, failed.cause(), failed.reason());
        } else if (event instanceof Event.Completed result) {
            commit(attempt, result);
        } else {
            attempt.ticket.reached(event);
        }
    }

    private void commit(Attempt attempt, Event.Completed result) {
        Seat seat = attempt.seat;
        unhold(attempt);
        seat.took(result.nanos());
        seat.committing++;
        committing.add(attempt);
        attempt.ticket.state = Ticket.State.COMMITTING;
        seat.outlet.commit(attempt, result);
    }

    /** The results stand under their final names. */
    public void committed(Attempt attempt) {
        endCommit(attempt);
        for (String worker : attempt.ticket.history.failedOn()) {
            if (!worker.equals(attempt.seat.worker.id())) {
                seats.strike(worker, millis.getAsLong());
            }
        }
        end(attempt.ticket);
    }

    /** The results were not stored; a null cause means that the worker was lost before they had all come. */
    public void commitFailed(Attempt attempt, @Nullable Cause cause, String reason) {
        endCommit(attempt);
        if (attempt.ticket.cancelled) {
            abort(attempt.ticket);
        } else if (cause == null) {
            lose(attempt);
        } else {
            setback(attempt, cause, reason);
        }
    }

    private void endCommit(Attempt attempt) {
        committing.remove(attempt);
        attempt.seat.committing--;
        attempt.seat.outlet.release(attempt.number());
    }

    /** Acts on all that has been heard, and on the time that has passed. */
    public void dispatch() {
        long now = millis.getAsLong();
        seats.pardon(now);
        // The worker that could do a task may be restarting, but only if one has left lately.
        boolean settled = lastDepartureMillis == null || now - lastDepartureMillis >= patienceMillis;
        if (!seats.noneOpen()) {
            backlog.stranded(now, settled ? now : now - patienceMillis).forEach(this::giveUp);
        }
        placement.place(now, settled);
    }

    private void giveUp(Ticket ticket) {
        Needs needs = backlog.remove(ticket).needs();
        History history = ticket.history;
        String worker = seats.all().stream()
                .map(seat -> seat.worker)
                .filter(info -> history.refusedBy().contains(info.id()))
                .map(WorkerInfo::name)
                .findFirst()
                .orElse(null);
        String reason = Objects.requireNonNullElseGet(
                history.refusal(),
                () -> needs.lack(seats.all().stream()
                        .filter(seat -> !seat.draining)
                        .map(seat -> seat.worker.capabilities())
                        .toList()));
        end(ticket);
        ticket.failed(Cause.UNSUPPORTED, reason, worker);
    }

    /** How many tasks wait for a worker to take them. */
    public int queued() {
        return backlog.size();
    }

    /** Whether tasks wait, no worker takes any, and none that is leaving still has one. */
    public boolean starved() {
        return backlog.size() > 0 && seats.noneOpen() && seats.all().stream().allMatch(this::idle);
    }

    public boolean committing() {
        return !committing.isEmpty();
    }

    /** Whether nothing more is expected of this worker. */
    public boolean idle(Seat seat) {
        return seat.held.isEmpty() && seat.committing == 0;
    }

    private void assign(Ticket ticket, Seat seat) {
        Demand demand = backlog.remove(ticket);
        Attempt attempt = new Attempt(
                ++attempts, ticket, seat, demand, isolateAll || ticket.history.suspect(), millis.getAsLong());
        ticket.state = Ticket.State.ASSIGNED;
        ticket.attempt = attempt;
        seat.held.put(attempt.number(), attempt);
        placement.unstarted.add(attempt);
        seat.outlet.send(attempt);
    }

    private void unhold(Attempt attempt) {
        attempt.seat.held.remove(attempt.number());
        placement.unstarted.remove(attempt);
        if (attempt.started) {
            attempt.seat.slotFreedMillis = millis.getAsLong();
        }
    }

    private void drop(Attempt attempt) {
        unhold(attempt);
        attempt.seat.outlet.release(attempt.number());
    }

    private void setback(Attempt attempt, Cause cause, String reason) {
        // Where there is one such picture there are often more, and each would cost a worker or a slot.
        isolateAll |= cause == Cause.CRASH || cause == Cause.DEADLINE;
        History next = attempt.ticket.history.after(cause, reason, attempt.seat.worker.id());
        retryOrFail(attempt, next, cause, reason);
    }

    private void lose(Attempt attempt) {
        History next = attempt.ticket.history.afterLoss();
        retryOrFail(
                attempt,
                next,
                Cause.WORKER_FAULT,
                next == null ? "its worker was lost " + History.LOSSES + " times" : "its worker was lost");
    }

    private void retryOrFail(Attempt attempt, @Nullable History next, Cause cause, String reason) {
        Ticket ticket = attempt.ticket;
        if (next == null) {
            end(ticket);
            ticket.failed(cause, reason, attempt.seat.worker.name());
        } else {
            ticket.history = next;
            ticket.retrying(reason, attempt.seat.worker.name());
            queue(ticket);
        }
    }

    private void queue(Ticket ticket) {
        ticket.state = Ticket.State.QUEUED;
        ticket.attempt = null;
        backlog.add(ticket);
    }

    private static void abort(Ticket ticket) {
        end(ticket);
        ticket.aborted();
    }

    private static void end(Ticket ticket) {
        ticket.state = Ticket.State.ENDED;
        ticket.attempt = null;
    }
}
