package io.renderfarm.client.schedule;

import java.util.Comparator;
import java.util.HashSet;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Hands tasks out and takes them back, so that no slot idles while a task waits, and no task starts while a lower ID
 * waits for a slot. Workers are sent a few tasks beyond their slots; those can be recalled until they start.
 */
final class Placement {
    private final Seats seats;
    private final Backlog backlog;
    private final BiConsumer<Ticket, Seat> assign;

    /** The held attempts that are not known to have started. */
    final TreeSet<Attempt> unstarted = new TreeSet<>(Attempt.BY_PRIORITY);

    Placement(Seats seats, Backlog backlog, BiConsumer<Ticket, Seat> assign) {
        this.seats = seats;
        this.backlog = backlog;
        this.assign = assign;
    }

    /** Unless {@code settled}, a sound worker may be restarting, and one that is set aside does not stand in for it. */
    void place(long now, boolean settled) {
        makeWayForLowerIds(now);
        PriorityQueue<Seat> emptiestFirst = new PriorityQueue<>(Comparator.comparingDouble(Seat::load));
        for (Seat seat : seats.all()) {
            if (seat.hasRoom() && (settled || !seats.isAside(seat))) {
                emptiestFirst.add(seat);
            }
        }
        Set<Attempt> claimed = new HashSet<>();
        for (Seat seat; (seat = emptiestFirst.poll()) != null; ) {
            Ticket next = backlog.first(seat);
            if ((next == null && seat.freeSlots() == 0) || takesOver(seat, next, claimed, now) || next == null) {
                continue;
            }
            // The last of a group would hold up the next group from behind a busy slot, so it waits for a free one.
            if (seat.freeSlots() > 0 || seats.all().size() == 1 || !backlog.isLastOfItsGroup(next)) {
                assign.accept(next, seat);
                if (seat.hasRoom()) {
                    emptiestFirst.add(seat);
                }
            }
        }
    }

    /** Recalls the tasks that their worker would start while a lower ID that it could do waits, here or elsewhere. */
    private void makeWayForLowerIds(long now) {
        int lowest = Math.min(
                backlog.lowestId(),
                unstarted.isEmpty()
                        ? Integer.MAX_VALUE
                        : unstarted.first().ticket.id());
        for (Attempt attempt : unstarted.descendingSet()) {
            if (attempt.ticket.id() <= lowest) {
                return;
            }
            Ticket rival = backlog.first(attempt.seat);
            if ((rival != null && rival.id() < attempt.ticket.id())
                    || waitingElsewhere(attempt.seat, attempt.ticket, now)
                            .findAny()
                            .isPresent()) {
                recall(attempt, now);
            }
        }
    }

    /**
     * Whether tasks wait on other workers that this one should do before {@code next}. It recalls as many as it has
     * free slots, and gets them when they come back.
     */
    private boolean takesOver(Seat seat, @Nullable Ticket next, Set<Attempt> claimed, long now) {
        if (waitingElsewhere(seat, next, now).findAny().isEmpty()) {
            return false;
        }
        waitingElsewhere(seat, next, now)
                .filter(claimed::add)
                .limit(seat.freeSlots())
                .forEach(attempt -> recall(attempt, now));
        return true;
    }

    /** The tasks that wait on other workers and suit this one; with {@code than}, only those of a lower ID. */
    private Stream<Attempt> waitingElsewhere(Seat seat, @Nullable Ticket than, long now) {
        return unstarted.stream()
                .takeWhile(attempt -> than == null || attempt.ticket.id() < than.id())
                .filter(attempt -> !attempt.seat.equals(seat)
                        && attempt.seat.keepsWaiting(attempt, now)
                        && seats.suiting(attempt.demand).contains(seat));
    }

    private static void recall(Attempt attempt, long now) {
        if (attempt.recalledMillis == null) {
            attempt.recalledMillis = now;
            attempt.seat.outlet.recall(attempt, false);
        }
    }
}
