package io.renderfarm.server.worker;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The tasks that wait for a slot. Of the clients with the highest priority, the one that has had the least slot time
 * goes next, so that they share a worker evenly whatever the length of their tasks; within a client, the lowest ID. Not
 * thread-safe.
 */
final class FairQueue {
    /**
     * How long a slot that a job has freed is kept from lower jobs. The job's next task may be sent only once its client
     * has heard of the last, and a lower job that took the slot meanwhile would get every other turn.
     */
    static final long KEEP_NANOS = TimeUnit.MILLISECONDS.toNanos(250);

    private static final long LOOK_AGAIN_MILLIS = 25;

    private static final class JobQueue {
        final TreeSet<HeldAttempt> waiting = new TreeSet<>(HeldAttempt.BY_PRIORITY);
        final Map<HeldAttempt, Long> runningSince = new HashMap<>();

        /** For each ended task that no new one has replaced yet, the time until which its slot is kept for this job. */
        final ArrayDeque<Long> keptUntil = new ArrayDeque<>();

        final int priority;
        final int slots;
        long servedNanos;

        JobQueue(Session session) {
            priority = session.terms.priority();
            slots = session.slots;
        }

        boolean goesBefore(JobQueue other, long now) {
            return priority != other.priority ? priority > other.priority : served(now) < other.served(now);
        }

        int kept(long now) {
            keptUntil.removeIf(until -> until - now <= 0);
            return keptUntil.size();
        }

        long served(long now) {
            long nanos = servedNanos;
            for (long since : runningSince.values()) {
                // Each running task counts one more millisecond, so that slots which fall free together go to
                // different clients.
                nanos += now - since + 1_000_000;
            }
            return nanos;
        }
    }

    private final Map<Session, JobQueue> jobs = new LinkedHashMap<>();

    /**
     * For each priority, the slot time of the client that was served last. A client that was idle is raised to this,
     * so that it cannot save up slot time.
     */
    private final Map<Integer, Long> floorNanos = new HashMap<>();

    /** Whether the task that started last takes all slots. While it runs, it is the only one. */
    private boolean allSlotsTaken;

    void add(HeldAttempt attempt, long now) {
        JobQueue job = jobs.computeIfAbsent(attempt.session, JobQueue::new);
        if (job.waiting.isEmpty()) {
            job.servedNanos += Math.max(0, floorNanos.getOrDefault(job.priority, 0L) - job.served(now));
        }
        job.waiting.add(attempt);
        if (job.kept(now) > 0) {
            job.keptUntil.removeFirst();
        }
    }

    @Nullable
    HeldAttempt next(long now) {
        JobQueue least = null;
        for (JobQueue job : jobs.values()) {
            if (!job.waiting.isEmpty() && (least == null || job.goesBefore(least, now))) {
                least = job;
            }
        }
        if (least == null || mustWait(least, now)) {
            return null;
        }
        floorNanos.merge(least.priority, least.served(now), Math::max);
        HeldAttempt next = requireNonNull(least.waiting.pollFirst());
        least.runningSince.put(next, now);
        allSlotsTaken = next.takesAllSlots();
        return next;
    }

    /** Whether the slots that a job's next task needs are in use, or kept for a higher job. */
    private boolean mustWait(JobQueue next, long now) {
        int running = 0;
        int kept = 0;
        for (JobQueue job : jobs.values()) {
            running += job.runningSince.size();
            kept += job.priority > next.priority ? job.kept(now) : 0;
        }
        if (running > 0 && allSlotsTaken) {
            return true;
        }
        return next.waiting.first().takesAllSlots() ? running + kept > 0 : kept > 0 && running + kept >= next.slots;
    }

    /** When a slot that got nothing from {@link #next} should ask again; 0 for only once a task is added. */
    long lookAgainMillis() {
        return jobs.values().stream().allMatch(job -> job.waiting.isEmpty()) ? 0 : LOOK_AGAIN_MILLIS;
    }

    void ended(HeldAttempt attempt, long now) {
        JobQueue job = jobs.get(attempt.session);
        Long since = job == null ? null : job.runningSince.remove(attempt);
        if (job != null && since != null) {
            job.servedNanos += now - since;
            job.keptUntil.addLast(now + KEEP_NANOS);
        }
    }

    /** Takes a task out; false if it was not waiting. */
    boolean remove(HeldAttempt attempt) {
        JobQueue job = jobs.get(attempt.session);
        return job != null && job.waiting.remove(attempt);
    }

    void forget(Session session) {
        jobs.remove(session);
        floorNanos
                .keySet()
                .retainAll(jobs.values().stream().map(job -> job.priority).toList());
    }

    List<HeldAttempt> waiting() {
        return jobs.values().stream().flatMap(job -> job.waiting.stream()).toList();
    }
}
