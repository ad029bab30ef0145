package io.renderfarm.client.schedule;

import io.renderfarm.api.Format;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** What decides where a task may go. Tasks with equal demands wait in one lane. */
record Demand(Needs needs, Set<String> refusedBy, Set<String> avoid) {
    static Demand of(Ticket ticket) {
        Set<String> avoid = new HashSet<>(ticket.history.failedOn());
        if (ticket.stuckOn != null) {
            avoid.add(ticket.stuckOn);
        }
        return new Demand(ticket.needs(), ticket.history.refusedBy(), avoid);
    }

    /** The workers that can do it, narrowed by each preference that leaves any. */
    Set<Seat> choose(Collection<Seat> seats, Predicate<Seat> setAside) {
        List<Seat> chosen = seats.stream()
                .filter(seat -> !seat.draining
                        && needs.metBy(seat.worker.capabilities())
                        && !refusedBy.contains(seat.worker.id()))
                .toList();
        chosen = prefer(chosen, seat -> !avoid.contains(seat.worker.id()));
        chosen = prefer(chosen, setAside.negate());
        Format source = needs.source();
        if (source != null) {
            chosen = prefer(chosen, seat -> seat.worker.capabilities().reads(needs.engine(), source));
            chosen = prefer(
                    chosen,
                    seat -> !needs.keepsFormat() || seat.worker.capabilities().writes(needs.engine(), source));
        }
        return Set.copyOf(chosen);
    }

    private static List<Seat> prefer(List<Seat> seats, Predicate<Seat> better) {
        List<Seat> preferred = seats.stream().filter(better).toList();
        return preferred.isEmpty() ? seats : preferred;
    }
}
