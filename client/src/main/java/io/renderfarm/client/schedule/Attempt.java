package io.renderfarm.client.schedule;

import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/** One try at a task on one worker. */
public final class Attempt {
    static final Comparator<Attempt> BY_PRIORITY =
            Comparator.<Attempt>comparingInt(attempt -> attempt.ticket.id()).thenComparingLong(Attempt::number);

    final Ticket ticket;
    final Seat seat;
    final Demand demand;
    final long sentMillis;
    boolean started;

    /** Whether it was first in line, and still did not start. */
    boolean stuck;

    /** When it was asked back, while that is unanswered. */
    @Nullable
    Long recalledMillis;

    private final long number;
    private final boolean isolated;
    private final boolean retry;

    Attempt(long number, Ticket ticket, Seat seat, Demand demand, boolean isolated, long sentMillis) {
        this.number = number;
        this.ticket = ticket;
        this.seat = seat;
        this.demand = demand;
        this.isolated = isolated;
        this.retry = ticket.history.retry();
        this.sentMillis = sentMillis;
    }

    public long number() {
        return number;
    }

    public Ticket ticket() {
        return ticket;
    }

    public boolean isolated() {
        return isolated;
    }

    public boolean retry() {
        return retry;
    }
}
