package io.renderfarm.client.job.run;

import static java.util.Objects.requireNonNull;

import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.api.wire.JobStatus;
import io.renderfarm.client.job.Item;
import io.renderfarm.client.store.Location;
import io.renderfarm.client.tracker.ImageOutput;
import io.renderfarm.client.tracker.ImageResult;
import io.renderfarm.client.tracker.InternalAccess;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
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
    private final List<Failure> failures = new ArrayList<>();
    private final Map<String, Note> notes = new LinkedHashMap<>();
    private final CountDownLatch ended;
    private final Queue<Consumer<RunListener>> untold = new ConcurrentLinkedQueue<>();
    private @Nullable IOException listenerFailure;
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

    public RunAccount(String job, List<Item> items, List<RunListener> listeners) {
        this.job = job;
        this.ended = new CountDownLatch(items.isEmpty() ? 0 : 1);
        this.listeners = List.copyOf(listeners);
        for (Item item : items) {
            all.expect();
            groups.computeIfAbsent(item.group(), id -> new RunCounts()).expect();
        }
    }

    /** Passes on what has been entered so far. Only the run's own thread calls this and {@link #tell}. */
    void tellNews() {
        for (Consumer<RunListener> news; (news = untold.poll()) != null; ) {
            tell(news);
        }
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
        failures.add(failure);
        enter(failure.item(), RunCounts.Outcome.ERRORED, listener -> listener.failed(failure));
    }

    synchronized void aborted(Item item) {
        enter(item, RunCounts.Outcome.ABORTED, listener -> listener.aborted(item));
    }

    private void enter(Item item, RunCounts.Outcome outcome, Consumer<RunListener> event) {
        RunCounts group = requireNonNull(groups.get(item.group()));
        all.count(outcome);
        group.count(outcome);
        untold.add(event);
        if (group.isFinished()) {
            untold.add(listener -> listener.groupFinished(item.group(), group));
        }
        if (all.isFinished()) {
            ended.countDown();
        }
    }

    /** Waits until every source has been entered; false if the time ran out first. */
    boolean awaitEnd(long millis) throws InterruptedException {
        return ended.await(millis, TimeUnit.MILLISECONDS);
    }

    @Override
    public JobStatus.Group overall() {
        return all.asGroup(0);
    }

    @Override
    public List<JobStatus.Group> groups(int limit) {
        return groups.entrySet().stream()
                .filter(group -> groups.size() <= limit || !group.getValue().isFinished())
                .limit(limit)
                .map(group -> group.getValue().asGroup(group.getKey()))
                .toList();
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

    public List<Failure> failures() {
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
