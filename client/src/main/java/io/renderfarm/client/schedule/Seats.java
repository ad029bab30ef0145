package io.renderfarm.client.schedule;

import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;

/** The connected workers: which suit a demand, and which have been set aside. */
final class Seats {
    static final int STRIKES = 3;
    static final Duration ASIDE = Duration.ofMinutes(1);
    private static final int REMEMBERED_DEMANDS = 1_000;

    private final Set<Seat> all = new LinkedHashSet<>();
    private final Map<Demand, Set<Seat>> suiting = new HashMap<>();
    private final Map<String, Integer> strikes = new HashMap<>();
    private final Map<String, Long> asideUntil = new HashMap<>();

    Collection<Seat> all() {
        return all;
    }

    void add(Seat seat) {
        all.add(seat);
        suiting.clear();
    }

    boolean remove(Seat seat) {
        suiting.clear();
        return all.remove(seat);
    }

    void drain(Seat seat) {
        seat.draining = true;
        suiting.clear();
    }

    boolean noneOpen() {
        return all.stream().allMatch(seat -> seat.draining);
    }

    Set<Seat> suiting(Demand demand) {
        if (suiting.size() > REMEMBERED_DEMANDS) {
            suiting.clear();
        }
        return suiting.computeIfAbsent(demand, unknown -> unknown.choose(all, this::isAside));
    }

    /** Notes that another worker completed what this one failed. After its time aside, one more strike is enough. */
    void strike(String workerId, long now) {
        if (strikes.merge(workerId, 1, Integer::sum) >= STRIKES
                && asideUntil.putIfAbsent(workerId, now + ASIDE.toMillis()) == null) {
            suiting.clear();
            all.stream().filter(seat -> seat.worker.id().equals(workerId)).forEach(seat -> seat.outlet.setAside(ASIDE));
        }
    }

    boolean isAside(Seat seat) {
        return asideUntil.containsKey(seat.worker.id());
    }

    void pardon(long now) {
        if (asideUntil.values().removeIf(until -> until <= now)) {
            suiting.clear();
        }
    }
}
