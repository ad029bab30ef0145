package io.renderfarm.client.farm.schedule;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The tasks that no worker holds, in order of priority. Tasks that may go to the same workers share a lane. A lane has
 * a queue, called a line, for each host that its tasks download from, so that a slow host holds up no other.
 */
final class Backlog<T extends Task> {
    private final class Lane {
        final Eligibility eligibility;

        /** Tasks that need no download are in the line of "". */
        final Map<String, TreeSet<T>> lines = new HashMap<>();

        /** The first task of each line. */
        final TreeSet<T> heads = new TreeSet<>(Task.BY_PRIORITY);

        /** Since when no worker can do its tasks. */
        @Nullable
        Long strandedMillis;

        Lane(Eligibility eligibility) {
            this.eligibility = eligibility;
        }

        void change(T task, BiConsumer<Set<T>, T> change) {
            String host = Objects.toString(task.host, "");
            TreeSet<T> line = lines.computeIfAbsent(host, none -> new TreeSet<>(Task.BY_PRIORITY));
            if (!line.isEmpty()) {
                heads.remove(line.first());
            }
            change.accept(line, task);
            if (line.isEmpty()) {
                lines.remove(host);
            } else {
                heads.add(line.first());
            }
        }

        @Nullable
        T first(DownloadWindow downloads) {
            if (downloads.isFull()) {
                TreeSet<T> atHand = lines.get("");
                return atHand == null ? null : atHand.first();
            }
            for (T head : heads) {
                if (!downloads.holdsBack(head)) {
                    return head;
                }
            }
            return null;
        }

        Stream<T> tasks() {
            return lines.values().stream().flatMap(TreeSet::stream).sorted(Task.BY_PRIORITY);
        }
    }

    private final Map<Eligibility, Lane> lanes = new LinkedHashMap<>();
    private final WorkerPool<T> workers;
    private int size;
    private int downloads;

    Backlog(WorkerPool<T> workers) {
        this.workers = workers;
    }

    void add(T task) {
        Lane lane = lanes.computeIfAbsent(Eligibility.of(task), Lane::new);
        task.eligibility = lane.eligibility;
        lane.change(task, Set::add);
        downloads += task.host == null ? 0 : 1;
        size++;
    }

    /** Takes a task out, and returns the eligibility that it waited under. */
    Eligibility remove(T task) {
        Lane lane = laneOf(task);
        lane.change(task, Set::remove);
        downloads -= task.host == null ? 0 : 1;
        if (lane.heads.isEmpty()) {
            lanes.remove(lane.eligibility);
        }
        task.eligibility = null;
        size--;
        return lane.eligibility;
    }

    private Lane laneOf(T task) {
        return requireNonNull(lanes.get(task.eligibility));
    }

    /** The first task that suits this worker, leaving out hosts from which it already has enough downloads. */
    @Nullable
    T first(ConnectedWorker<T> worker) {
        T first = null;
        for (Lane lane : lanes.values()) {
            T head = lane.first(worker.downloads);
            if (head != null
                    && (first == null || Task.BY_PRIORITY.compare(head, first) < 0)
                    && workers.suiting(lane.eligibility).contains(worker)) {
                first = head;
            }
        }
        return first;
    }

    int lowestId() {
        int lowest = Integer.MAX_VALUE;
        for (Lane lane : lanes.values()) {
            lowest = Math.min(lowest, lane.heads.first().id());
        }
        return lowest;
    }

    boolean isLastOfItsGroup(T task) {
        for (Lane lane : lanes.values()) {
            TreeSet<T> atHand = lane.lines.get("");
            T next = atHand == null ? null : atHand.higher(task);
            if (next != null && next.id() == task.id()) {
                return false;
            }
        }
        return true;
    }

    /** The tasks that have suited no worker since {@code before}, except those for which {@code waitsLonger} holds. */
    List<T> stranded(long now, long before, Predicate<Eligibility> waitsLonger) {
        List<T> stranded = new ArrayList<>();
        for (Lane lane : lanes.values()) {
            if (!workers.suiting(lane.eligibility).isEmpty()) {
                lane.strandedMillis = null;
                continue;
            }
            if (lane.strandedMillis == null) {
                lane.strandedMillis = now;
            }
            if (!waitsLonger.test(lane.eligibility) && lane.strandedMillis <= before) {
                lane.tasks().forEach(stranded::add);
            }
        }
        return stranded;
    }

    List<T> all() {
        return lanes.values().stream().flatMap(Lane::tasks).toList();
    }

    boolean hasDownloads() {
        return downloads > 0;
    }

    int size() {
        return size;
    }
}
