package io.renderfarm.client.job.run;

import static java.util.Objects.requireNonNull;

import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.api.wire.JobSummary;
import io.renderfarm.api.wire.Tally;
import io.renderfarm.client.job.plan.Item;
import io.renderfarm.client.job.plan.PlannedItems;
import io.renderfarm.client.lifecycle.JobProgress;
import io.renderfarm.client.store.Location;
import io.renderfarm.client.tracker.ImageOutput;
import io.renderfarm.client.tracker.ImageResult;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The account of one run, which the bar, the summary and {@code status} all read. Each source's outcome is entered
 * once, from any thread. Listeners hear of it later, as they print, and a pipe that nobody reads must hold up nothing.
 */
public final class RunAccount {
    private static final int MOST_NOTES = 100;

    private final String job;
    private final List<RunListener> listeners;

    private final NavigableMap<Integer, Tally> groups = new TreeMap<>();
    private final Failures failures;
    private final Map<String, Note> notes = new LinkedHashMap<>();
    private final CountDownLatch ended;
    private final Queue<Runnable> untold = new LinkedBlockingQueue<>();
    private volatile Tally all;
    private volatile IntSupplier waiting = () -> 0;
    private @Nullable IOException listenerFailure;

    /** Every group below this one has finished. */
    private int firstUnfinished = Integer.MIN_VALUE;

    private long files;
    private long bytesRead;
    private long bytesWritten;

    /**
     * Something that workers said of results that are good nonetheless, such as that frames were dropped.
     *
     * @param rows the file and line of each data row that it was said of
     */
    private record Note(String text, int count, String firstSource, Set<String> rows) {
        /** With those rows in the order of their file. */
        JobSummary.Remark toRemark() {
            Comparator<String> byLine =
                    Comparator.comparingInt(String::length).thenComparing(Comparator.naturalOrder());
            return new JobSummary.Remark(
                    text, count, firstSource, rows.stream().sorted(byLine).toList());
        }
    }

    /**
     * Expects a run's sources.
     *
     * @param groupOfEach has an element for each of them
     * @param items makes the item with a number
     */
    public RunAccount(String job, IntStream groupOfEach, IntFunction<Item> items, List<RunListener> listeners) {
        this.job = job;
        this.failures = new Failures(items);
        this.listeners = List.copyOf(listeners);
        groupOfEach.forEach(id -> groups.put(
                id, Outcome.expecting(id, groups.getOrDefault(id, Tally.NONE).total() + 1)));
        this.all = Outcome.expecting(
                0, groups.values().stream().mapToInt(Tally::total).sum());
        this.ended = new CountDownLatch(all.left() == 0 ? 0 : 1);
    }

    /** Passes on what has been entered so far. Only the run's own thread calls this and {@link #tell}. */
    void tellNews() {
        for (int left = untold.size(); left > 0; left--) {
            untold.remove().run();
        }
    }

    /** How much news the listeners have yet to hear. What was entered together counts once. */
    int untold() {
        return untold.size();
    }

    /** A listener that fails costs neither the others nor the images. */
    void tell(Consumer<RunListener> event) {
        for (RunListener listener : listeners) {
            try {
                event.accept(listener);
            } catch (RuntimeException e) {
                listenerFailure = listenerFailure != null ? listenerFailure : new IOException(Reasons.of(e), e);
            }
        }
    }

    Optional<IOException> listenerFailure() {
        return Optional.ofNullable(listenerFailure);
    }

    synchronized void skipped(Item item, List<Location> outputs) {
        enter(item, Outcome.SKIPPED, listener -> listener.skipped(item, outputs));
    }

    /** {@code written} has one of the results for each file that was written. */
    synchronized void completed(Item item, List<Location> outputs, ImageResult result, List<ImageOutput> written) {
        bytesRead += result.sourceBytes();
        files += written.size();
        written.forEach(output -> bytesWritten += output.size());
        for (String text : new LinkedHashSet<>(result.notes())) {
            Note known = notes.get(text);
            if (known != null) {
                notes.put(text, new Note(text, known.count() + 1, known.firstSource(), known.rows()));
            } else if (notes.size() < MOST_NOTES) {
                notes.put(text, new Note(text, 1, item.origin(), new HashSet<>()));
            }
            Note note = notes.get(text);
            if (note != null) {
                item.row().ifPresent(note.rows()::add);
            }
        }
        enter(item, Outcome.COMPLETE, listener -> listener.completed(item, outputs, result));
    }

    synchronized void failed(Failure failure) {
        failures.enter(failure);
        enter(failure.item(), Outcome.ERRORED, listener -> listener.failed(failure));
    }

    synchronized void aborted(Item item) {
        enter(item, Outcome.ABORTED, listener -> listener.aborted(() -> item));
    }

    /** Enters sources that no worker has seen as aborted. */
    synchronized void aborted(PlannedItems items) {
        enterAll(items, index -> Outcome.ABORTED, index -> listener -> listener.aborted(() -> items.get(index)));
    }

    /**
     * Enters the sources that need no worker: as errored if they have a problem, and otherwise as skipped.
     *
     * @param outputs gives the files of one that is up to date
     */
    synchronized void settled(PlannedItems items, Function<Item, List<Location>> outputs) {
        for (int index = 0; index < items.size(); index++) {
            if (items.isFailing(index)) {
                failures.enterForeseen(items.number(index));
            }
        }
        enterAll(items, index -> items.isFailing(index) ? Outcome.ERRORED : Outcome.SKIPPED, index -> {
            Item item = items.get(index);
            if (item.problem() != null) {
                return listener -> listener.failed(Failures.foreseen(item));
            }
            List<Location> files = outputs.apply(item);
            return listener -> listener.skipped(item, files);
        });
    }

    private void enter(Item item, Outcome outcome, Consumer<RunListener> event) {
        boolean endsGroup = count(item.group(), outcome);
        post(() -> {
            tell(event);
            if (endsGroup) {
                tellFinished(item.group());
            }
        });
    }

    /** There may be millions, so they are counted now, and each one's event is made only when it is told. */
    private void enterAll(PlannedItems items, IntFunction<Outcome> outcome, IntFunction<Consumer<RunListener>> event) {
        BitSet endsGroup = new BitSet();
        for (int index = 0; index < items.size(); index++) {
            if (count(items.group(index), outcome.apply(index))) {
                endsGroup.set(index);
            }
        }
        post(() -> {
            for (int index = 0; index < items.size(); index++) {
                tell(event.apply(index));
                if (endsGroup.get(index)) {
                    tellFinished(items.group(index));
                }
            }
        });
    }

    /** Returns whether that has finished the group. */
    private boolean count(int id, Outcome outcome) {
        Tally group = outcome.addTo(requireNonNull(groups.get(id)));
        groups.put(id, group);
        all = outcome.addTo(all);
        return group.left() == 0;
    }

    private void post(Runnable news) {
        untold.add(news);
        if (all.left() == 0) {
            ended.countDown();
        }
    }

    private void tellFinished(int id) {
        Tally group = group(id);
        tell(listener -> listener.groupFinished(group));
    }

    /** Waits until every source has been entered; false if the time ran out first. */
    boolean awaitEnd(long millis) throws InterruptedException {
        return ended.await(millis, TimeUnit.MILLISECONDS);
    }

    /** Sets where {@link #waiting} gets the number of sources that the tracker has yet to see. */
    void countWaiting(IntSupplier count) {
        waiting = count;
    }

    int waiting() {
        return waiting.getAsInt();
    }

    private synchronized Tally group(int id) {
        return requireNonNull(groups.get(id));
    }

    synchronized JobProgress progress() {
        return new JobProgress(all, firstGroups(), firstErrors());
    }

    /** The first errors, as many as a summary holds. */
    private List<JobSummary.Errored> firstErrors() {
        return failures.stream()
                .limit(JobSummary.MOST_ERRORS)
                .map(Failure::toError)
                .toList();
    }

    /** The groups for a summary. If there are too many, it takes the first unfinished ones while there are any. */
    private List<Tally> firstGroups() {
        return groups.size() > JobSummary.MOST_GROUPS && all.left() > 0
                ? unfinishedGroups(JobSummary.MOST_GROUPS)
                : groups.values().stream().limit(JobSummary.MOST_GROUPS).toList();
    }

    /** By rising ID. It is asked several times a second, so it does not go through a million finished ones again. */
    synchronized List<Tally> unfinishedGroups(int limit) {
        List<Tally> first = new ArrayList<>();
        for (Iterator<Tally> next = groups.tailMap(firstUnfinished).values().iterator();
                first.size() < limit && next.hasNext(); ) {
            Tally group = next.next();
            if (first.isEmpty()) {
                firstUnfinished = group.id();
            }
            if (group.left() > 0) {
                first.add(group);
            }
        }
        return first;
    }

    String job() {
        return job;
    }

    public Tally all() {
        return all;
    }

    /** To be gone through only once the run has ended. */
    Collection<Tally> groups() {
        return groups.values();
    }

    public Failures failures() {
        return failures;
    }

    List<JobSummary.Remark> notes() {
        return notes.values().stream().map(Note::toRemark).toList();
    }

    long files() {
        return files;
    }

    long bytesRead() {
        return bytesRead;
    }

    long bytesWritten() {
        return bytesWritten;
    }

    public boolean anyAborted() {
        return all.aborted() > 0;
    }
}
