package io.renderfarm.client.schedule;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The tasks that no worker holds, in order of priority, in one lane for each demand. */
final class Backlog {
    private static final class Lane {
        final Demand demand;
        final TreeSet<Ticket> tickets = new TreeSet<>(Ticket.BY_PRIORITY);

        /** Since when no worker can do its tasks. */
        @Nullable
        Long strandedMillis;

        Lane(Demand demand) {
            this.demand = demand;
        }
    }

    private final Map<Demand, Lane> lanes = new LinkedHashMap<>();
    private final Seats seats;
    private int size;

    Backlog(Seats seats) {
        this.seats = seats;
    }

    void add(Ticket ticket) {
        Lane lane = lanes.computeIfAbsent(Demand.of(ticket), Lane::new);
        ticket.demand = lane.demand;
        lane.tickets.add(ticket);
        size++;
    }

    /** Takes a ticket out, and returns the demand that it waited under. */
    Demand remove(Ticket ticket) {
        Lane lane = laneOf(ticket);
        lane.tickets.remove(ticket);
        if (lane.tickets.isEmpty()) {
            lanes.remove(lane.demand);
        }
        ticket.demand = null;
        size--;
        return lane.demand;
    }

    private Lane laneOf(Ticket ticket) {
        return requireNonNull(lanes.get(ticket.demand));
    }

    /** The first task that this worker may have. */
    @Nullable
    Ticket first(Seat seat) {
        Ticket first = null;
        for (Lane lane : lanes.values()) {
            Ticket head = lane.tickets.first();
            if ((first == null || Ticket.BY_PRIORITY.compare(head, first) < 0)
                    && seats.suiting(lane.demand).contains(seat)) {
                first = head;
            }
        }
        return first;
    }

    int lowestId() {
        int lowest = Integer.MAX_VALUE;
        for (Lane lane : lanes.values()) {
            lowest = Math.min(lowest, lane.tickets.first().id());
        }
        return lowest;
    }

    boolean isLastOfItsGroup(Ticket ticket) {
        for (Lane lane : lanes.values()) {
            Ticket next = lane.tickets.higher(ticket);
            if (next != null && next.id() == ticket.id()) {
                return false;
            }
        }
        return true;
    }

    /** The tasks that no worker has been able to do since {@code before}. */
    List<Ticket> stranded(long now, long before) {
        List<Ticket> stranded = new ArrayList<>();
        for (Lane lane : lanes.values()) {
            if (!seats.suiting(lane.demand).isEmpty()) {
                lane.strandedMillis = null;
                continue;
            }
            if (lane.strandedMillis == null) {
                lane.strandedMillis = now;
            }
            if (lane.strandedMillis <= before) {
                stranded.addAll(lane.tickets);
            }
        }
        return stranded;
    }

    List<Ticket> all() {
        return lanes.values().stream().flatMap(lane -> lane.tickets.stream()).toList();
    }

    int size() {
        return size;
    }
}
