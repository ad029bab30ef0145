package io.renderfarm.client.farm.schedule;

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
final class Balancer<T extends Task> {
    private final WorkerPool<T> workers;
    private final Backlog<T> backlog;
    private final BiConsumer<T, ConnectedWorker<T>> assign;

    /** The held attempts that are not known to have started. */
    final TreeSet<Assignment<T>> unstarted = new TreeSet<>(Assignment.BY_PRIORITY);

    Balancer(WorkerPool<T> workers, Backlog<T> backlog, BiConsumer<T, ConnectedWorker<T>> assign) {
        this.workers = workers;
        this.backlog = backlog;
        this.assign = assign;
    }

    /**
     * Assigns and recalls tasks. {@code settled} is false while a worker that left may still be restarting; the tasks
     * then wait for it, and do not go to a worker that is set aside.
     */
    void place(long now, boolean settled) {
        makeWayForLowerIds(now);
        PriorityQueue<ConnectedWorker<T>> emptiestFirst =
                new PriorityQueue<>(Comparator.comparingDouble(ConnectedWorker::load));
        for (ConnectedWorker<T> worker : workers.all()) {
            if (mayTake(worker) && (settled || !workers.isAside(worker))) {
                emptiestFirst.add(worker);
            }
        }
        Set<Assignment<T>> claimed = new HashSet<>();
        for (ConnectedWorker<T> worker; (worker = emptiestFirst.poll()) != null; ) {
            T next = backlog.first(worker);
            if (next != null && !worker.hasRoomFor(next)) {
                continue;
            }
            if ((next == null && worker.freeSlots() == 0) || takesOver(worker, next, claimed, now) || next == null) {
                continue;
            }
            // A group's last task waits for a free slot. Queued behind a long task, it would delay the group's end.
            if (worker.freeSlots() > 0
                    || next.host != null
                    || workers.all().size() == 1
                    || !backlog.isLastOfItsGroup(next)) {
                assign.accept(next, worker);
                if (mayTake(worker)) {
                    emptiestFirst.add(worker);
                }
            }
        }
    }

    private boolean mayTake(ConnectedWorker<T> worker) {
        return worker.hasRoom() || (backlog.hasDownloads() && !worker.draining);
    }

    /** Recalls the tasks that their worker would start while a lower ID that it could do waits, here or elsewhere. */
    private void makeWayForLowerIds(long now) {
        int lowest = Math.min(
                backlog.lowestId(),
                unstarted.isEmpty() ? Integer.MAX_VALUE : unstarted.first().task.id());
        for (Assignment<T> attempt : unstarted.descendingSet()) {
            if (attempt.task.id() <= lowest) {
                return;
            }
            if (attempt.downloading) {
                continue;
            }
            // A lower task that must first be downloaded has no use for a slot yet, so it causes no recall.
            T rival = backlog.first(attempt.worker);
            if ((rival != null && rival.host == null && rival.id() < attempt.task.id())
                    || waitingElsewhere(attempt.worker, attempt.task, now)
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
    private boolean takesOver(ConnectedWorker<T> worker, @Nullable T next, Set<Assignment<T>> claimed, long now) {
        if (waitingElsewhere(worker, next, now).findAny().isEmpty()) {
            return false;
        }
        waitingElsewhere(worker, next, now)
                .filter(claimed::add)
                .limit(worker.freeSlots())
                .forEach(attempt -> recall(attempt, now));
        return true;
    }

    /**
     * The tasks that wait on other workers and suit this one. With {@code than}, only those that have a lower ID than
     * it and would not have to be downloaded again.
     */
    private Stream<Assignment<T>> waitingElsewhere(ConnectedWorker<T> worker, @Nullable T than, long now) {
        return unstarted.stream()
                .takeWhile(attempt -> than == null || attempt.task.id() < than.id())
                .filter(attempt -> !attempt.worker.equals(worker)
                        && (than == null || attempt.task.host == null)
                        && attempt.worker.keepsWaiting(attempt, now)
                        && workers.suiting(attempt.eligibility).contains(worker));
    }

    /** Asks back every task that has not started. */
    void recallAll(long now) {
        unstarted.forEach(attempt -> recall(attempt, now));
    }

    private void recall(Assignment<T> attempt, long now) {
        if (attempt.recalledMillis == null) {
            attempt.recalledMillis = now;
            attempt.worker.commands.recall(attempt, false);
        }
    }
}
