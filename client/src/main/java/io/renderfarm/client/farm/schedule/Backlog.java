package io.renderfarm.client.farm.schedule;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The tasks that no worker holds, in order of priority, in one lane for each eligibility. */
final class Backlog<T extends Task> {
    private final class Lane {
        final Eligibility eligibility;
        final TreeSet<T> tasks = new TreeSet<>(Task.BY_PRIORITY);

        /** Since when no worker can do its tasks. */
        @Nullable
        Long strandedMillis;

        Lane(Eligibility eligibility) {
            this.eligibility = eligibility;
        }
    }

    private final Map<Eligibility, Lane> lanes = new LinkedHashMap<>();
    private final WorkerPool<T> workers;
    private int size;

    Backlog(WorkerPool<T> workers) {
        this.workers = workers;
    }

    void add(T task) {
        Lane lane = lanes.computeIfAbsent(Eligibility.of(task), Lane::new);
        task.eligibility = lane.eligibility;
        lane.tasks.add(task);
        size++;
    }

    /** Takes a task out, and returns the eligibility that it waited under. */
    Eligibility remove(T task) {
        Lane lane = laneOf(task);
        lane.tasks.remove(task);
        if (lane.tasks.isEmpty()) {
            lanes.remove(lane.eligibility);
        }
        task.eligibility = null;
        size--;
        return lane.eligibility;
    }

    private Lane laneOf(T task) {
        return requireNonNull(lanes.get(task.eligibility));
    }

    /** The first task that this worker may have. */
    @Nullable
    T first(ConnectedWorker<T> worker) {
        T first = null;
        for (Lane lane : lanes.values()) {
            T head = lane.tasks.first();
            if ((first == null || Task.BY_PRIORITY.compare(head, first) < 0)
                    && workers.suiting(lane.eligibility).contains(worker)) {
                first = head;
            }
        }
        return first;
    }

    int lowestId() {
        int lowest = Integer.MAX_VALUE;
        for (Lane lane : lanes.values()) {
            lowest = Math.min(lowest, lane.tasks.first().id());
        }
        return lowest;
    }

    boolean isLastOfItsGroup(T task) {
        for (Lane lane : lanes.values()) {
            T next = lane.tasks.higher(task);
            if (next != null && next.id() == task.id()) {
                return false;
            }
        }
        return true;
    }

    /** The tasks that no worker has been able to do since {@code before}. */
    List<T> stranded(long now, long before) {
        List<T> stranded = new ArrayList<>();
        for (Lane lane : lanes.values()) {
            if (!workers.suiting(lane.eligibility).isEmpty()) {
                lane.strandedMillis = null;
                continue;
            }
            if (lane.strandedMillis == null) {
                lane.strandedMillis = now;
            }
            if (lane.strandedMillis <= before) {
                stranded.addAll(lane.tasks);
            }
        }
        return stranded;
    }

    List<T> all() {
        return lanes.values().stream().flatMap(lane -> lane.tasks.stream()).toList();
    }

    int size() {
        return size;
    }
}
