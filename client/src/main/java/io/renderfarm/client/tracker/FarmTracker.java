package io.renderfarm.client.tracker;

import static java.util.Objects.requireNonNull;

import io.renderfarm.api.Status;
import io.renderfarm.client.farm.Farm;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tracks images as {@code java.awt.MediaTracker} does, while workers load and process them.
 *
 * <pre>{@code
 * try (FarmTracker tracker = FarmTracker.connect("farm-host")) {
 *     tracker.addImage(Source.of(photo), 0, Rendition.of("resize=800x600").toFile(small));
 *     tracker.waitForID(0);
 * }
 * }</pre>
 *
 * <p>Images that share an ID are a group, and lower IDs go first. Adding starts nothing: a wait, a future or {@code
 * load = true} starts the IDs that it names. Errored and aborted images count as finished. Every method is thread-safe.
 */
public final class FarmTracker implements AutoCloseable {
    /** Loading has started and has not ended. */
    public static final int LOADING = Status.LOADING;
    /** Loading was cancelled. */
    public static final int ABORTED = Status.ABORTED;
    /** Loading failed. */
    public static final int ERRORED = Status.ERRORED;
    /** Every rendition was made. */
    public static final int COMPLETE = Status.COMPLETE;

    private static final Duration LISTENER_PATIENCE = Duration.ofSeconds(5);

    final ImageTable table;
    final Farm farm;
    final TrackerWork work;
    private final @Nullable ProgramJob listed;
    private final AtomicBoolean closed = new AtomicBoolean();

    /** {@code listed} is null unless the tracker is a job of its own on a farm. */
    FarmTracker(TrackerWork work, @Nullable ProgramJob listed) {
        this.work = work;
        this.table = work.table();
        this.farm = work.farm();
        this.listed = listed;
    }

    /** A tracker that renders in this process. It needs {@code renderfarm-server} on the class path. */
    public static FarmTracker embedded() throws IOException {
        return builder().open();
    }

    /** A tracker on the farm whose registry is at {@code HOST} or {@code HOST:PORT}. */
    public static FarmTracker connect(String registry) throws IOException {
        return builder().registry(registry).open();
    }

    /** For a tracker with other settings. */
    public static TrackerBuilder builder() {
        return new TrackerBuilder();
    }

    /** The name that {@code renderfarm status} shows and {@code renderfarm cancel} takes. */
    public String job() {
        return table.job;
    }

    /** Tracks an image, whose result is the upright sRGB picture, held in memory as PNG. */
    public TrackedImage addImage(Source source, int id) {
        return addImage(source, id, -1, -1);
    }

    /** Tracks an image scaled to a size, held in memory as PNG. A negative side follows from the other. */
    public TrackedImage addImage(Source source, int id, int width, int height) {
        return add(source, id, width, height, List.of(Rendition.scaled(width, height)));
    }

    /** Tracks an image with its renditions, all made from one decode. */
    public TrackedImage addImage(Source source, int id, Rendition first, Rendition... more) {
        return addImage(
                source, id, Stream.concat(Stream.of(first), Arrays.stream(more)).toList());
    }

    /** Tracks an image with its renditions. With none, it is only decoded, to see that it can be. */
    public TrackedImage addImage(Source source, int id, List<Rendition> renditions) {
        return add(source, id, -1, -1, List.copyOf(renditions));
    }

    private TrackedImage add(Source source, int id, int width, int height, List<Rendition> renditions) {
        TrackedImage image = new TrackedImage(this, requireNonNull(source), id, width, height, renditions, null);
        table.add(image);
        return image;
    }

    /** Stops tracking a source under every ID and size, and stops loading it. */
    public void removeImage(Source source) {
        farm.cancel(table.remove(source, image -> true));
    }

    /** Stops tracking a source under one ID, at every size. */
    public void removeImage(Source source, int id) {
        farm.cancel(table.remove(source, image -> image.id() == id));
    }

    /** Stops tracking a source under one ID at the size that it was added with; -1, -1 if it had none. */
    public void removeImage(Source source, int id, int width, int height) {
        farm.cancel(table.remove(source, image -> image.id() == id && image.addedAt(width, height)));
    }

    /** Whether every image has finished. */
    public boolean checkAll() {
        return checkAll(false);
    }

    /** Whether every image has finished; {@code load} first starts those that have not started. */
    public boolean checkAll(boolean load) {
        return counts(null, load).finished();
    }

    /** Whether every image of a group has finished. */
    public boolean checkID(int id) {
        return checkID(id, false);
    }

    /** Whether every image of a group has finished; {@code load} first starts those that have not started. */
    public boolean checkID(int id, boolean load) {
        return counts(id, load).finished();
    }

    /** The OR of every image's status; {@code load} first starts those that have not started. */
    public int statusAll(boolean load) {
        return counts(null, load).status();
    }

    /** The OR of the status of a group's images; {@code load} first starts those that have not started. */
    public int statusID(int id, boolean load) {
        return counts(id, load).status();
    }

    /** How many images have each status. */
    public Counts countsAll() {
        return counts(null, false);
    }

    /** How many images of a group have each status. */
    public Counts countsID(int id) {
        return counts(id, false);
    }

    /** Starts every image and waits until none is loading. */
    public void waitForAll() throws InterruptedException {
        waitForAll(0);
    }

    /**
     * Starts every image and waits until none is loading, or the time is up; 0 waits for ever.
     *
     * @return whether the status is then exactly {@link #COMPLETE}
     */
    public boolean waitForAll(long millis) throws InterruptedException {
        return waitFor(whenAll(), millis);
    }

    /** Starts a group and waits until none of it is loading. */
    public void waitForID(int id) throws InterruptedException {
        waitForID(id, 0);
    }

    /**
     * Starts a group and waits until none of it is loading, or the time is up; 0 waits for ever.
     *
     * @return whether the group's status is then exactly {@link #COMPLETE}
     */
    public boolean waitForID(int id, long millis) throws InterruptedException {
        return waitFor(whenID(id), millis);
    }

    /** Starts every image; the future completes, never exceptionally, once none is loading. */
    public CompletableFuture<Counts> whenAll() {
        load(null);
        return table.atRest(null);
    }

    /** Starts a group; the future completes, never exceptionally, once none of it is loading. */
    public CompletableFuture<Counts> whenID(int id) {
        load(id);
        return table.atRest(id);
    }

    /** Whether any image has failed. */
    public boolean isErrorAny() {
        return countsAll().errored() > 0;
    }

    /** Whether any image of a group has failed. */
    public boolean isErrorID(int id) {
        return countsID(id).errored() > 0;
    }

    /** The failures, by ID and then in the order of adding. Never null. */
    public List<ImageError> getErrorsAny() {
        return table.errors(null);
    }

    /** The failures of a group, in the order of adding. Never null. */
    public List<ImageError> getErrorsID(int id) {
        return table.errors(id);
    }

    /** Makes every unfinished image {@link #ABORTED}. One whose results are already being stored completes. */
    public void cancelAll() {
        farm.cancel(table.unfinished(null));
    }

    /** Makes a group's unfinished images {@link #ABORTED}. One whose results are already being stored completes. */
    public void cancelID(int id) {
        farm.cancel(table.unfinished(id));
    }

    /**
     * Starts no further image until {@link #resume}, and leaves the workers to other jobs. Images that have a slot
     * finish; the others stay {@link #LOADING}, and do not give up waiting for a worker.
     */
    public void pause() {
        farm.pause(true);
    }

    /** Continues after {@link #pause} or {@code renderfarm pause}. */
    public void resume() {
        farm.pause(false);
    }

    /** Whether the job is paused, by this program or with {@code renderfarm pause}. */
    public boolean isPaused() {
        return farm.isPaused();
    }

    /**
     * Why the job was stopped as a whole, if it was: no worker was left ({@link FarmUnavailableException}), the output
     * disk is full or read-only, or someone ran {@code renderfarm cancel}. From then on every image is aborted.
     */
    public Optional<IOException> stopCause() {
        return farm.stopCause();
    }

    /** Tells a listener of every image's stages from now on. */
    public void addObserver(ImageListener listener) {
        table.listeners.add(listener);
    }

    /** Tells a listener of nothing further. */
    public void removeObserver(ImageListener listener) {
        table.listeners.remove(listener);
    }

    /** Asks the workers what they can do, before any image is added. */
    public Preflight preflight() {
        return new Preflight(farm, table.engine);
    }

    /** Aborts what has not finished, lets go of the workers, and gives listeners up to 5 s to hear the rest. */
    @Override
    public void close() {
        if (closed.compareAndSet(false, true)) {
            farm.close();
            if (listed != null) {
                listed.end();
            }
            table.listeners.close(LISTENER_PATIENCE);
        }
    }

    CompletableFuture<ImageResult> futureOf(TrackedImage image) {
        if (image.status() == 0) {
            load(image.id());
        }
        return table.future(image);
    }

    /** The counts are taken before the farm hears of the images, so that one that this call starts is LOADING. */
    private Counts counts(@Nullable Integer id, boolean load) {
        List<ImageTask> started = load ? table.start(id) : List.of();
        Counts counts = table.counts(id);
        farm.submit(started);
        return counts;
    }

    private void load(@Nullable Integer id) {
        farm.submit(table.start(id));
    }

    private static boolean waitFor(CompletableFuture<Counts> atRest, long millis) throws InterruptedException {
        try {
            return (millis == 0 ? atRest.get() : atRest.get(millis, TimeUnit.MILLISECONDS)).status() == COMPLETE;
        } catch (TimeoutException e) {
            return false;
        } catch (ExecutionException e) {
            throw new IllegalStateException("a group's future never fails", e);
        } finally {
            atRest.cancel(false);
        }
    }
}
