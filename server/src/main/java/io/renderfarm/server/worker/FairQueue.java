package io.renderfarm.server.worker;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The tasks that wait for a slot. Of the clients with the highest priority, the one that has had the least slot time
 * goes next, so that they share a worker evenly whatever the length of their tasks; within a client, the lowest ID. Not
 * thread-safe.
 */
final class FairQueue {
    private static final class Lane {
        final TreeSet<HeldAttempt> waiting = new TreeSet<>(HeldAttempt.BY_PRIORITY);
        final Map<HeldAttempt, Long> runningSince = new HashMap<>();
        final int priority;
        long servedNanos;

        Lane(Session session) {
            priority = session.terms.priority();
        }

        boolean goesBefore(Lane other, long now) {
            return priority != other.priority ? priority > other.priority : served(now) < other.served(now);
        }

        long served(long now) {
            long nanos = servedNanos;
            for (long since : runningSince.values()) {
                // The millisecond spreads slots that fall free in the same instant.
                nanos += now - since + 1_000_000;
            }
            return nanos;
        }
    }

    private final Map<Session, Lane> lanes = new LinkedHashMap<>();

    /** For each priority, what its client that was served last had had by then. Being idle earns no credit beyond it. */
    private final Map<Integer, Long> floorNanos = new HashMap<>();

    void add(HeldAttempt attempt, long now) {
        Lane lane = lanes.computeIfAbsent(attempt.session, Lane::new);
        if (lane.waiting.isEmpty()) {
            lane.servedNanos += Math.max(0, floorNanos.getOrDefault(lane.priority, 0L) - lane.served(now));
        }
        lane.waiting.add(attempt);
    }

    @Nullable
    HeldAttempt next(long now) {
        Lane least = null;
        for (Lane lane : lanes.values()) {
            if (!lane.waiting.isEmpty() && (least == null || lane.goesBefore(least, now))) {
                least = lane;
            }
        }
        if (least == null) {
            return null;
        }
        floorNanos.merge(least.priority, least.served(now), Math::max);
        HeldAttempt next = requireNonNull(least.waiting.pollFirst());
        least.runningSince.put(next, now);
        return next;
    }

    void ended(HeldAttempt attempt, long now) {
        Lane lane = lanes.get(attempt.session);
        Long since = lane == null ? null : lane.runningSince.remove(attempt);
        if (lane != null && since != null) {
            lane.servedNanos += now - since;
        }
    }

    /** Takes a task out; false if it was not waiting. */
    boolean remove(HeldAttempt attempt) {
        Lane lane = lanes.get(attempt.session);
        return lane != null && lane.waiting.remove(attempt);
    }

    void forget(Session session) {
        lanes.remove(session);
        floorNanos
                .keySet()
                .retainAll(lanes.values().stream().map(lane -> lane.priority).toList());
    }

    List<HeldAttempt> waiting() {
        return lanes.values().stream().flatMap(lane -> lane.waiting.stream()).toList();
    }
}
