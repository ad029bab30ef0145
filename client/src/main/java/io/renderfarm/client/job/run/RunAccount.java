package io.renderfarm.client.job.run;

import static java.util.Objects.requireNonNull;

import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.api.wire.JobStatus;
import io.renderfarm.client.job.Item;
import io.renderfarm.client.job.PlannedItems;
import io.renderfarm.client.store.Location;
import io.renderfarm.client.tracker.ImageOutput;
import io.renderfarm.client.tracker.ImageResult;
import io.renderfarm.client.tracker.InternalAccess;
import java.io.IOException;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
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
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The account of one run, which the bar, the summary and {@code status} all read. Each source's outcome is entered
 * once, from any thread. Listeners hear of it later, as they print, and a pipe that nobody reads must hold up nothing.
 */
public final class RunAccount implements InternalAccess.Totals {
    private static final int MOST_NOTES = 100;

    private final String job;
    private final List<RunListener> listeners;
    private final RunCounts all = new RunCounts();
    private final NavigableMap<Integer, RunCounts> groups = new TreeMap<>();
    private final Failures failures;
    private final Map<String, Note> notes = new LinkedHashMap<>();
    private final CountDownLatch ended;
    private final Queue<Runnable> untold = new LinkedBlockingQueue<>();
    private volatile IntSupplier waiting = () -> 0;
    private @Nullable IOException listenerFailure;

    /** Every group below this one has finished. */
    private volatile int firstUnfinished = Integer.MIN_VALUE;

    private long files;
    private long bytesRead;
    private long bytesWritten;

    /**
     * Something that workers said of results that are good nonetheless, such as that frames were dropped.
     *
     * @param rows the file and line of each data row that it was said of
     */
    record Note(String text, int count, String firstSource, Set<String> rows) {
        /** Those rows in the order of their file. */
        List<String> sortedRows() {
            return rows.stream()
                    .sorted(Comparator.comparingInt(String::length).thenComparing(Comparator.naturalOrder()))
                    .toList();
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
        groupOfEach.forEach(group -> {
            all.expect();
            groups.computeIfAbsent(group, id -> new RunCounts()).expect();
        });
        this.ended = new CountDownLatch(all.isFinished() ? 0 : 1);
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
        enter(item, RunCounts.Outcome.SKIPPED, listener -> listener.skipped(item, outputs));
    }

    synchronized void completed(Item item, List<Location> outputs, ImageResult result) {
        bytesRead += result.sourceBytes();
        @Nullable String[] existing = item.existing();
        // Several sizes may share a file.
        Set<Location> written = new HashSet<>();
        int index = 0;
        for (ImageOutput output : result.outputs()) {
            if (existing[index] == null && written.add(outputs.get(index))) {
                files++;
                bytesWritten += output.size();
            }
            index++;
        }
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
        enter(item, RunCounts.Outcome.COMPLETE, listener -> listener.completed(item, outputs, result));
    }

    synchronized void failed(Failure failure) {
        failures.enter(failure);
        enter(failure.item(), RunCounts.Outcome.ERRORED, listener -> listener.failed(failure));
    }

    synchronized void aborted(Item item) {
        enter(item, RunCounts.Outcome.ABORTED, listener -> listener.aborted(() -> item));
    }

    /** Enters sources that no worker has seen as aborted. */
    synchronized void aborted(PlannedItems items) {
        enterAll(
                items,
                index -> RunCounts.Outcome.ABORTED,
                index -> listener -> listener.aborted(() -> items.get(index)));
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
        enterAll(
                items,
                index -> items.isFailing(index) ? RunCounts.Outcome.ERRORED : RunCounts.Outcome.SKIPPED,
                index -> {
                    Item item = items.get(index);
                    if (item.problem() != null) {
                        return listener -> listener.failed(Failures.foreseen(item));
                    }
                    List<Location> files = outputs.apply(item);
                    return listener -> listener.skipped(item, files);
                });
    }

    private void enter(Item item, RunCounts.Outcome outcome, Consumer<RunListener> event) {
        boolean endsGroup = count(item.group(), outcome);
        post(() -> {
            tell(event);
            if (endsGroup) {
                tellFinished(item.group());
            }
        });
    }

    /** There may be millions, so they are counted now, and each one's event is made only when it is told. */
    private void enterAll(
            PlannedItems items, IntFunction<RunCounts.Outcome> outcome, IntFunction<Consumer<RunListener>> event) {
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
    private boolean count(int id, RunCounts.Outcome outcome) {
        RunCounts group = requireNonNull(groups.get(id));
        all.count(outcome);
        group.count(outcome);
        return group.isFinished();
    }

    private void post(Runnable news) {
        untold.add(news);
        if (all.isFinished()) {
            ended.countDown();
        }
    }

    private void tellFinished(int id) {
        RunCounts group = requireNonNull(groups.get(id));
        tell(listener -> listener.groupFinished(id, group));
    }

    /** Waits until every source has been entered; false if the time ran out first. */
    boolean awaitEnd(long millis) throws InterruptedException {
        return ended.await(millis, TimeUnit.MILLISECONDS);
    }

    /** Says who knows how many sources the tracker has yet to see. */
    void countWaiting(IntSupplier count) {
        waiting = count;
    }

    @Override
    public int waiting() {
        return waiting.getAsInt();
    }

    @Override
    public JobStatus.Group overall() {
        return all.asGroup(0);
    }

    @Override
    public List<JobStatus.Group> groups(int limit) {
        return (groups.size() <= limit ? groups.entrySet().stream() : unfinishedGroups())
                .limit(limit)
                .map(group -> group.getValue().asGroup(group.getKey()))
                .toList();
    }

    /** By rising ID. It is asked several times a second, so it does not go through a million finished ones again. */
    Stream<Map.Entry<Integer, RunCounts>> unfinishedGroups() {
        Map.Entry<Integer, RunCounts> first = groups.ceilingEntry(firstUnfinished);
        while (first != null && first.getValue().isFinished()) {
            firstUnfinished = first.getKey();
            first = groups.higherEntry(first.getKey());
        }
        return Stream.iterate(first, Objects::nonNull, group -> groups.higherEntry(group.getKey()))
                .filter(group -> !group.getValue().isFinished());
    }

    // What follows is read by listeners, or once the run has ended.

    String job() {
        return job;
    }

    RunCounts all() {
        return all;
    }

    NavigableMap<Integer, RunCounts> groups() {
        return groups;
    }

    public Failures failures() {
        return failures;
    }

    Collection<Note> notes() {
        return notes.values();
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
