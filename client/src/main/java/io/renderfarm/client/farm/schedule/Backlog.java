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
 * The tasks that no worker holds, in order of priority. Tasks that may go to the same workers share a section. A section has
 * a queue, called a line, for each host that its tasks download from, so that a slow host holds up no other.
 */
final class Backlog<T extends Task> {
    private final class Section {
        final Eligibility eligibility;

        /** Tasks that need no download are in the line of "". */
        final Map<String, TreeSet<T>> lines = new HashMap<>();

        /** The first task of each line. */
        final TreeSet<T> heads = new TreeSet<>(Task.BY_PRIORITY);

        /** Since when no worker can do its tasks. */
        @Nullable
        Long strandedMillis;

        Section(Eligibility eligibility) {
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

    private final Map<Eligibility, Section> sections = new LinkedHashMap<>();
    private final WorkerPool<T> workers;
    private int size;
    private int downloads;

    Backlog(WorkerPool<T> workers) {
        this.workers = workers;
    }

    void add(T task) {
        Section section = sections.computeIfAbsent(Eligibility.of(task), Section::new);
        task.eligibility = section.eligibility;
        section.change(task, Set::add);
        downloads += task.host == null ? 0 : 1;
        size++;
    }

    /** Takes a task out, and returns the eligibility that it waited under. */
    Eligibility remove(T task) {
        Section section = sectionOf(task);
        section.change(task, Set::remove);
        downloads -= task.host == null ? 0 : 1;
        if (section.heads.isEmpty()) {
            sections.remove(section.eligibility);
        }
        task.eligibility = null;
        size--;
        return section.eligibility;
    }

    private Section sectionOf(T task) {
        return requireNonNull(sections.get(task.eligibility));
    }

    /** The first task that suits this worker, leaving out hosts from which it already has enough downloads. */
    @Nullable
    T first(ConnectedWorker<T> worker) {
        T first = null;
        for (Section section : sections.values()) {
            T head = section.first(worker.downloads);
            if (head != null
                    && (first == null || Task.BY_PRIORITY.compare(head, first) < 0)
                    && workers.suiting(section.eligibility).contains(worker)) {
                first = head;
            }
        }
        return first;
    }

    int lowestId() {
        int lowest = Integer.MAX_VALUE;
        for (Section section : sections.values()) {
            lowest = Math.min(lowest, section.heads.first().id());
        }
        return lowest;
    }

    boolean isLastOfItsGroup(T task) {
        for (Section section : sections.values()) {
            TreeSet<T> atHand = section.lines.get("");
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
        for (Section section : sections.values()) {
            if (!workers.suiting(section.eligibility).isEmpty()) {
                section.strandedMillis = null;
                continue;
            }
            if (section.strandedMillis == null) {
                section.strandedMillis = now;
            }
            if (!waitsLonger.test(section.eligibility) && section.strandedMillis <= before) {
                section.tasks().forEach(stranded::add);
            }
        }
        return stranded;
    }

    List<T> all() {
        return sections.values().stream().flatMap(Section::tasks).toList();
    }

    boolean hasDownloads() {
        return downloads > 0;
    }

    int size() {
        return size;
    }
}
