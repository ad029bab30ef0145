package io.renderfarm.server.worker;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The tasks that wait for a slot. The client that has had the least slot time goes next, so that clients share a
 * worker evenly whatever the length of their tasks; within a client, the lowest ID. Not thread-safe.
 */
final class FairQueue {
    private static final class Lane {
        final TreeSet<HeldAttempt> waiting = new TreeSet<>(HeldAttempt.BY_PRIORITY);
        final Map<HeldAttempt, Long> runningSince = new HashMap<>();
        long servedNanos;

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

    /** What the client served last had had by then. Being idle earns no credit beyond it. */
    private long floorNanos;

    void add(HeldAttempt attempt, long now) {
        Lane lane = lanes.computeIfAbsent(attempt.session, session -> new Lane());
        if (lane.waiting.isEmpty()) {
            lane.servedNanos += Math.max(0, floorNanos - lane.served(now));
        }
        lane.waiting.add(attempt);
    }

    @Nullable
    HeldAttempt next(long now) {
        Lane least = null;
        for (Lane lane : lanes.values()) {
            if (!lane.waiting.isEmpty() && (least == null || lane.served(now) < least.served(now))) {
                least = lane;
            }
        }
        if (least == null) {
            return null;
        }
        floorNanos = Math.max(floorNanos, least.served(now));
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
    }

    List<HeldAttempt> waiting() {
        return lanes.values().stream().flatMap(lane -> lane.waiting.stream()).toList();
    }
}
