package io.renderfarm.client.farm;

import static java.util.Objects.requireNonNull;

import io.renderfarm.api.Cause;
import io.renderfarm.api.Format;
import io.renderfarm.api.internal.Threads;
import io.renderfarm.api.internal.Ticker;
import io.renderfarm.api.internal.disk.NewFile;
import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.api.wire.Checksums;
import io.renderfarm.api.wire.Event;
import io.renderfarm.api.wire.Output;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.api.wire.ResultRoute;
import io.renderfarm.client.farm.schedule.Assignment;
import io.renderfarm.client.store.Draft;
import io.renderfarm.client.store.Location;
import io.renderfarm.client.store.RemoteLocation;
import io.renderfarm.client.store.SameFiles;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;

/**
 * Puts results under their final names. Each is first a complete {@link Draft}, and none is published until all of its
 * task's are complete, so no partial file ever stands under a final name. For a remote store, the bytes on the worker are the
 * draft, and an object appears whole by itself.
 */
final class OutputWriter {

    /** Bounds the results that are in memory on their way from workers to disk. */
    private static final int DOWNLOAD_KIB = 48 << 10;

    final RemoteTransfers remote;

    private final FarmSettings settings;
    private final Consumer<IOException> onDiskTrouble;
    private final Semaphore downloadKib = new Semaphore(DOWNLOAD_KIB, true);

    /** The drafts of attempts that are not over, by the index of their order. */
    private final Map<Long, Map<Integer, Draft>> drafts = new ConcurrentHashMap<>();

    /** Deleting can block on a network disk, which must not stop the scheduler. */
    private final Executor cleaner = Threads.pool("cleaner", 1);

    private volatile CompletableFuture<Void> cleaned = CompletableFuture.completedFuture(null);

    OutputWriter(FarmSettings settings, Ticker clock, Consumer<IOException> onDiskTrouble) {
        this.settings = settings;
        this.onDiskTrouble = onDiskTrouble;
        this.remote = new RemoteTransfers(settings, clock, onDiskTrouble);
    }

    /** All results of a job whose OUT is remote stay on their workers, also those that are not stored. */
    private boolean isRemote(FarmTask.Order order) {
        return order.remote() || settings.scratch() instanceof RemoteLocation;
    }

    /** Whether storing the task's results means waiting for a server. */
    boolean uploads(FarmTask task) {
        return task.orders().stream().anyMatch(this::isRemote);
    }

    /** Chooses the route of the order with this index, and names its draft if the worker is to write that. */
    ResultRoute reserve(Assignment<FarmTask> attempt, int index, FarmTask.Order order) throws RenderException {
        if (!isRemote(order) && !(settings.shared() && order.stored())) {
            return order.stored() ? ResultRoute.DISK : ResultRoute.MEMORY;
        }
        try {
            Location folder = order.remote() ? null : settings.scratch();
            if (folder == null) {
                Format format = Objects.requireNonNullElse(order.recipe().format(), Format.JPEG);
                folder = attempt.task().target(index, null, format).parent();
            }
            return folder instanceof RemoteLocation there
                    ? remote.routeTo(there)
                    : new ResultRoute.SharedDisk(
                            newDraft(attempt, index, folder).address());
        } catch (IOException | RuntimeException e) {
            throw new RenderException(Cause.OUTPUT, Reasons.of(e));
        }
    }

    private Draft newDraft(Assignment<FarmTask> attempt, int order, Location folder) {
        Draft draft = folder.draft(".renderfarm-" + settings.job() + "-" + attempt.number() + "-" + order + ".tmp");
        drafts.computeIfAbsent(attempt.number(), number -> new ConcurrentHashMap<>())
                .put(order, draft);
        return draft;
    }

    private Draft draftOf(Assignment<FarmTask> attempt, int order) {
        return requireNonNull(requireNonNull(drafts.get(attempt.number())).get(order));
    }

    List<FarmTask.Stored> commit(Assignment<FarmTask> attempt, Event.Completed result, Channel channel)
            throws Channel.LostException, RenderException {
        FarmTask task = attempt.task();
        List<FarmTask.Order> orders = task.orders();
        if (result.outputs().size() != orders.size()) {
            throw new RenderException(
                    Cause.WORKER_FAULT, "the worker sent " + result.outputs().size() + " results for " + orders.size());
        }
        task.rendered(result);
        List<FarmTask.Stored> stored = new ArrayList<>();
        for (int i = 0; i < orders.size(); i++) {
            Output output = result.outputs().get(i);
            Format asked = orders.get(i).recipe().format();
            if (output.size() <= 0 || (asked != null && asked != output.format())) {
                throw new RenderException(Cause.WORKER_FAULT, "the worker sent a result that was not asked for");
            }
            stored.add(new FarmTask.Stored(output, orders.get(i).stored() ? target(task, i, result) : null));
        }
        try {
            for (int i = 0; i < stored.size(); i++) {
                if (!isRemote(orders.get(i))) {
                    stored.set(i, receive(attempt, i, stored.get(i), channel));
                }
            }
            for (int i = 0; i < stored.size(); i++) {
                Location target = stored.get(i).target();
                if (target instanceof RemoteLocation object) {
                    remote.upload(attempt, i, stored.get(i).output(), object, channel);
                } else if (target != null) {
                    publish(task, i, draftOf(attempt, i), target);
                }
            }
        } finally {
            forget(attempt.number()).forEach(Draft::close);
        }
        task.stored();
        return stored;
    }

    private static Location target(FarmTask task, int order, Event.Completed result) throws RenderException {
        try {
            Location target = task.target(
                    order, result.sourceFormat(), result.outputs().get(order).format());
            if (isSource(target, task.origin())) {
                throw new IOException(target + " is the source itself, which is never overwritten");
            }
            return target;
        } catch (IOException | RuntimeException e) {
            throw new RenderException(Cause.OUTPUT, Reasons.of(e));
        }
    }

    private static boolean isSource(Location target, Origin origin) {
        if (target instanceof RemoteLocation object) {
            return origin instanceof Origin.Url source && source.url().equals(object.uri());
        }
        Path file = target.file().orElse(null);
        return file != null
                && origin instanceof Origin.File source
                && Files.isRegularFile(file)
                && SameFiles.areSame(file, source.path());
    }

    /** Brings one output into its draft, or into memory.  */
    private FarmTask.Stored receive(Assignment<FarmTask> attempt, int order, FarmTask.Stored result, Channel channel)
            throws Channel.LostException, RenderException {
        Output output = result.output();
        Location target = result.target();
        if (target != null && settings.shared()) {
            checkShared(draftOf(attempt, order), output);
            return result;
        }
        int kib = output.bytes() != null ? 0 : Math.min(DOWNLOAD_KIB, output.size() >> 10);
        if (kib > 0) {
            downloadKib.acquireUninterruptibly(kib);
        }
        try {
            byte[] content =
                    output.bytes() != null ? output.bytes() : download(attempt.number(), order, output.size(), channel);
            if (content.length != output.size() || Checksums.of(content) != output.checksum()) {
                throw new RenderException(Cause.WORKER_FAULT, "the result was damaged on its way from the worker");
            }
            if (target == null) {
                return new FarmTask.Stored(Output.of(output.format(), output.width(), output.height(), content), null);
            }
            Location folder = Objects.requireNonNullElseGet(settings.scratch(), target::parent);
            try {
                newDraft(attempt, order, folder).write(NewFile.Content.of(content));
            } catch (IOException e) {
                throw cannotWrite(folder, e);
            }
            return new FarmTask.Stored(output.withoutBytes(), target);
        } finally {
            downloadKib.release(kib);
        }
    }

    private static byte[] download(long attempt, int order, int size, Channel channel)
            throws Channel.LostException, RenderException {
        ByteArrayOutputStream content = new ByteArrayOutputStream(Math.min(size, DOWNLOAD_KIB << 10));
        while (content.size() < size) {
            byte[] chunk = channel.call((worker, session) -> worker.download(session, attempt, order, content.size()));
            if (chunk.length == 0) {
                break;
            }
            content.writeBytes(chunk);
        }
        return content.toByteArray();
    }

    private static void checkShared(Draft draft, Output output) throws RenderException {
        try {
            if (draft.size() != output.size()) {
                throw new RenderException(Cause.WORKER_FAULT, "the worker's result is incomplete on the shared disk");
            }
        } catch (IOException e) {
            throw new RenderException(
                    Cause.WORKER_FAULT,
                    "the worker's result cannot be seen from here; --shared needs the same file system at the same path on both");
        }
    }

    private void publish(FarmTask task, int order, Draft draft, Location target) throws RenderException {
        try {
            if (task.makeWay(order, draft.file())) {
                draft.publish(target);
            }
        } catch (IOException e) {
            throw cannotWrite(target.parent().failsEveryWrite(e) ? target.parent() : target, e);
        }
    }

    private RenderException cannotWrite(Location folder, IOException failure) {
        String reason = "cannot write to " + folder + ": " + Reasons.withoutFile(failure);
        if (folder.failsEveryWrite(failure)) {
            onDiskTrouble.accept(new IOException(reason, failure));
        }
        return new RenderException(Cause.OUTPUT, reason);
    }

    /** Stops the job if a worker has found the shared disk full, which is all that it calls OUTPUT. */
    void watch(Event event) {
        if (settings.shared() && event instanceof Event.Failed failed && failed.cause() == Cause.OUTPUT) {
            onDiskTrouble.accept(new IOException(failed.reason()));
        }
    }

    /** Deletes, in the background, what an attempt that is over has left. The scheduler's thread calls this. */
    void discard(long attempt) {
        remote.forget(attempt);
        forget(attempt).forEach(draft -> cleaned = CompletableFuture.runAsync(draft::close, cleaner));
    }

    private Collection<Draft> forget(long attempt) {
        Map<Integer, Draft> left = drafts.remove(attempt);
        return left == null ? List.of() : left.values();
    }

    /** Gives the deleting a moment to finish. */
    void close(Duration grace) {
        remote.outage.close();
        Threads.await(cleaned, grace);
    }
}
