package io.renderfarm.server.worker;

import io.renderfarm.api.Cause;
import io.renderfarm.api.Filter;
import io.renderfarm.api.Status;
import io.renderfarm.api.internal.Threads;
import io.renderfarm.api.internal.Ticker;
import io.renderfarm.api.internal.spi.EmbeddedWorker;
import io.renderfarm.api.internal.spi.WorkerSettings;
import io.renderfarm.api.internal.text.Printable;
import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.api.wire.Address;
import io.renderfarm.api.wire.Asset;
import io.renderfarm.api.wire.Attempt;
import io.renderfarm.api.wire.Capabilities;
import io.renderfarm.api.wire.Event;
import io.renderfarm.api.wire.Events;
import io.renderfarm.api.wire.FilterInfo;
import io.renderfarm.api.wire.Identity;
import io.renderfarm.api.wire.JobTerms;
import io.renderfarm.api.wire.NoSessionException;
import io.renderfarm.api.wire.Protocol;
import io.renderfarm.api.wire.Recipe;
import io.renderfarm.api.wire.RemoteTracker;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.api.wire.ResultRoute;
import io.renderfarm.api.wire.SceneInfo;
import io.renderfarm.api.wire.WorkerInfo;
import io.renderfarm.api.wire.WorkerStatus;
import io.renderfarm.server.imaging.Renderer;
import io.renderfarm.server.imaging.filter.Catalogue;
import io.renderfarm.server.worker.storage.SharedRoots;
import io.renderfarm.server.worker.storage.Storage;
import io.renderfarm.server.worker.storage.Uploads;
import io.renderfarm.server.worker.web.AllowedUrls;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The tracker and filter operations, put together from sessions, slots and storage. */
public final class Worker implements RemoteTracker, EmbeddedWorker {
    private static final Duration WATCH = Duration.ofMillis(200);

    /** Results up to this size travel in their event, which saves a call. */
    private static final int INLINE_BYTES = 1 << 19;

    private volatile WorkerInfo info;
    private final Catalogue filters;
    private final Renderer renderer;
    private final Storage storage;
    private final Ticker ticker;
    private final WorkerCounts counts;
    private final OwnFaults faults;
    private final Sandboxes sandboxes;
    private final BlendFrames blendFrames;
    private final Slots slots;
    private final Downloads downloads;
    private final Sessions sessions;
    private final Runnable onChange;
    private final long maxBytes;
    private final Thread watchdog;

    /**
     * Starts the slots.
     *
     * @param address null for an embedded worker
     * @param onChange called when the status has changed in a way that should not wait for the next heartbeat
     */
    Worker(
            WorkerSettings settings,
            String name,
            @Nullable Address address,
            Storage storage,
            Ticker ticker,
            Runnable onChange)
            throws IOException {
        this.storage = storage;
        this.ticker = ticker;
        counts = new WorkerCounts(ticker);
        this.onChange = onChange;
        maxBytes = settings.limits().bytes();
        filters = Catalogue.load(settings.plugins());
        renderer = new Renderer(settings.engine(), settings.limits(), filters, address == null);

        faults = new OwnFaults(name, address == null, ticker);
        sandboxes = new Sandboxes(settings, ticker);
        Isolation isolation = new Isolation(renderer, sandboxes, settings);
        blendFrames = new BlendFrames(settings, address == null, storage, renderer, isolation, ticker);
        Capabilities able = renderer.capabilities().with(blendFrames.info());
        info = new WorkerInfo(Identity.fresh(), name, address, settings.slots(), able, Protocol.release());
        slots = new Slots(
                new AttemptRunner(
                        Printable.of(name),
                        isolation,
                        blendFrames,
                        storage,
                        MemoryBudget.of(settings.memoryBytes()),
                        counts,
                        faults),
                counts,
                ticker);
        downloads = new Downloads(slots, storage.sources(), faults);
        sessions = new Sessions(downloads);
        slots.start(settings.slots());
        watchdog = Threads.repeat("watchdog", WATCH, this::watch);
    }

    /** A worker for a client in this process. */
    public static Worker embedded(WorkerSettings settings) throws IOException {
        return embedded(settings, Ticker.SYSTEM);
    }

    static Worker embedded(WorkerSettings settings, Ticker ticker) throws IOException {
        Storage storage = Storage.of(SharedRoots.everywhere(), AllowedUrls.any(), AllowedUrls.any(), settings);
        return new Worker(
                settings, Objects.requireNonNullElse(settings.name(), "embedded"), null, storage, ticker, () -> {});
    }

    /** To the registry and to clients, it is a new worker from now on. */
    void moveTo(Address address) {
        WorkerInfo old = info;
        info = new WorkerInfo(Identity.fresh(), old.name(), address, old.slots(), old.capabilities(), old.release());
    }

    private boolean isEmbedded() {
        return info.address() == null;
    }

    /** Acts on the time that has passed. The watchdog calls it several times a second. */
    void watch() {
        long now = ticker.nanos();
        slots.watch();
        sandboxes.retireIdle(now);
        blendFrames.retireUnwanted();
        storage.deliveries().dropAbandoned(now);
        // An embedded worker's client cannot die without it, but both can be suspended for hours.
        if (!isEmbedded()) {
            sessions.expire(now);
        }
    }

    /** Whether it is draining, and every client has collected its results and gone. */
    boolean drained() {
        return sessions.draining() && sessions.isEmpty();
    }

    @Override
    public RemoteTracker tracker() {
        return this;
    }

    @Override
    public void startBlenderAhead() {
        blendFrames.startAhead();
    }

    @Override
    public WorkerInfo info() {
        return info;
    }

    @Override
    public WorkerStatus status() {
        return counts.status(
                sessions.draining(), slots.running(), downloads.queued(), faults.setAside(), blendFrames.newest());
    }

    @Override
    public void drain() {
        sessions.drain();
        onChange.run();
    }

    @Override
    public void open(String session, String job, JobTerms terms) {
        sessions.open(
                session,
                new Session(
                        job,
                        terms,
                        new Uploads(storage.spool()),
                        info.slots(),
                        isEmbedded() ? Integer.MAX_VALUE : INLINE_BYTES,
                        ticker));
    }

    @Override
    public void close(String session) {
        sessions.close(session);
        onChange.run();
    }

    @Override
    public void add(String session, List<Attempt> tasks) throws NoSessionException {
        downloads.add(sessions.get(session).accept(tasks));
    }

    @Override
    public void remove(String session, List<Long> attempts, boolean abort) throws NoSessionException {
        downloads.remove(sessions.get(session).find(attempts), abort);
    }

    @Override
    public int status(String session, @Nullable Integer id) throws NoSessionException {
        return sessions.get(session).status(id);
    }

    @Override
    public boolean check(String session, @Nullable Integer id) throws NoSessionException {
        return (status(session, id) & Status.LOADING) == 0;
    }

    @Override
    public boolean waitFor(String session, @Nullable Integer id, long millis) throws NoSessionException {
        try {
            return sessions.get(session).waitFor(id, Math.min(millis, Protocol.HEARTBEAT.toMillis()) * 1_000_000);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        }
    }

    @Override
    public List<Event.Failed> errors(String session, @Nullable Integer id) throws NoSessionException {
        return sessions.get(session).errors(id);
    }

    @Override
    public Events poll(String session, long cursor) throws NoSessionException {
        try {
            return sessions.get(session).poll(cursor);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return new Events(List.of(), cursor, sessions.draining());
        }
    }

    @Override
    public void release(String session, List<Long> attempts) throws NoSessionException {
        sessions.get(session).release(attempts);
    }

    @Override
    public void upload(String session, long upload, long offset, byte[] chunk)
            throws NoSessionException, RenderException {
        Uploads uploads = sessions.get(session).uploads;
        try {
            // An asset may be as large as the cache, which a client that sends a .blend file has checked.
            if (offset + chunk.length
                    > (upload < 0 ? Math.max(maxBytes, storage.assets().boundBytes()) : maxBytes)) {
                uploads.discard(upload);
                throw new RenderException(
                        Cause.TOO_LARGE, "the file is over the limit of " + maxBytes + " bytes (--max-bytes)");
            }
            uploads.write(upload, offset, chunk);
        } catch (IOException e) {
            uploads.discard(upload);
            throw faults.report(storage.spool().explain(e));
        }
    }

    @Override
    public byte[] download(String session, long attempt, int output, int offset) throws NoSessionException {
        byte[] content = sessions.get(session).result(attempt, output);
        if (content == null || offset < 0 || offset >= content.length) {
            return new byte[0];
        }
        return Arrays.copyOfRange(content, offset, offset + Math.min(Protocol.CHUNK_BYTES, content.length - offset));
    }

    @Override
    public @Nullable String put(String session, long attempt, int output, String url, Map<String, String> headers)
            throws NoSessionException, RenderException {
        return storage.deliveries().put(url, headers, sessions.get(session).result(attempt, output));
    }

    @Override
    public List<String> missingAssets(List<String> hashes) {
        return hashes.stream().filter(hash -> !storage.assets().has(hash)).toList();
    }

    @Override
    public void keepAsset(String session, long upload, String hash) throws NoSessionException, RenderException {
        Uploads uploads = sessions.get(session).uploads;
        try {
            Path file = uploads.takeAsset(upload, hash);
            // With no file this is a repeat, after a lost reply.
            if (file != null) {
                storage.assets().keep(hash, file);
            }
        } catch (IOException e) {
            throw faults.report(Reasons.of(e));
        }
    }

    @Override
    public List<FilterInfo> filters() {
        return List.copyOf(filters.filters());
    }

    @Override
    public List<Asset> checkFilter(Filter filter) throws RenderException {
        return checking(() -> filters.compile(List.of(filter)).stream()
                .flatMap(step -> step.assets().stream())
                .distinct()
                .toList());
    }

    @Override
    public SceneInfo checkScene(String name, String text) throws RenderException {
        return checking(() -> renderer.checkScene(name, text));
    }

    @Override
    public void setAside(String session, long millis, String reason) throws NoSessionException {
        faults.setAside(sessions.get(session).job, millis, reason);
        onChange.run();
    }

    @Override
    public void checkWritable(ResultRoute route) throws RenderException {
        storage.checkWritable(route);
    }

    private interface Check<T> {
        T run() throws RenderException;
    }

    /** A plug-in's bug must reach the client as an answer; as an unchecked exception it would pass for a failed call. */
    private static <T> T checking(Check<T> check) throws RenderException {
        try {
            return check.run();
        } catch (RuntimeException | LinkageError e) {
            throw new RenderException(Cause.WORKER_FAULT, "a filter failed while it was checked: " + e);
        }
    }

    @Override
    public byte[] apply(byte[] picture, Recipe recipe) throws RenderException {
        return OnePicture.apply(this, sessions, picture, recipe);
    }

    @Override
    public void close() {
        watchdog.interrupt();
        sessions.closeAll();
        slots.close();
        blendFrames.close();
        sandboxes.close();
        storage.web().close();
        storage.spool().close();
    }
}
