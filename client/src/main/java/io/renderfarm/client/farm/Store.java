package io.renderfarm.client.farm;

import static java.util.Objects.requireNonNull;

import io.renderfarm.api.Cause;
import io.renderfarm.api.Format;
import io.renderfarm.api.internal.disk.DiskTrouble;
import io.renderfarm.api.internal.disk.NewFile;
import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.api.wire.Checksums;
import io.renderfarm.api.wire.Event;
import io.renderfarm.api.wire.Output;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.client.farm.schedule.Assignment;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.AtomicMoveNotSupportedException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Puts results under their final names. Each is first complete on disk under a temporary name, and none is renamed
 * until all of its task's are, so no partial file ever stands under a final name.
 */
final class Store {
    private static final Logger LOG = LoggerFactory.getLogger(Store.class);

    /** Bounds the results that are in memory on their way from workers to disk. */
    private static final int DOWNLOAD_KIB = 48 << 10;

    private final FarmSettings settings;
    private final Consumer<IOException> onDiskTrouble;
    private final Semaphore downloadKib = new Semaphore(DOWNLOAD_KIB, true);

    /** The temporary files of attempts that are not over, by the index of their order. */
    private final Map<Long, Map<Integer, Path>> temporaries = new ConcurrentHashMap<>();

    Store(FarmSettings settings, Consumer<IOException> onDiskTrouble) {
        this.settings = settings;
        this.onDiskTrouble = onDiskTrouble;
    }

    /** Names the temporary file that a worker on a shared file system is to write. */
    Path reserve(Assignment attempt, int order) throws RenderException {
        FarmTask work = (FarmTask) attempt.task();
        try {
            Path folder = settings.scratch();
            if (folder == null) {
                folder = folderOf(work.target(
                        order,
                        null,
                        Objects.requireNonNullElse(
                                work.orders().get(order).recipe().format(), Format.JPEG)));
                Files.createDirectories(folder);
            }
            return temporary(attempt, order, folder);
        } catch (IOException | RuntimeException e) {
            throw new RenderException(Cause.OUTPUT, Reasons.of(e));
        }
    }

    private Path temporary(Assignment attempt, int order, Path folder) {
        Path file = folder.toAbsolutePath()
                .resolve(".renderfarm-" + settings.job() + "-" + attempt.number() + "-" + order + ".tmp");
        temporaries
                .computeIfAbsent(attempt.number(), number -> new ConcurrentHashMap<>())
                .put(order, file);
        return file;
    }

    List<FarmTask.Stored> commit(Assignment attempt, Event.Completed result, Channel channel)
            throws Channel.LostException, RenderException {
        FarmTask work = (FarmTask) attempt.task();
        List<FarmTask.Order> orders = work.orders();
        if (result.outputs().size() != orders.size()) {
            throw new RenderException(
                    Cause.WORKER_FAULT, "the worker sent " + result.outputs().size() + " results for " + orders.size());
        }
        List<FarmTask.Stored> stored = new ArrayList<>();
        for (int i = 0; i < orders.size(); i++) {
            Output output = result.outputs().get(i);
            Format asked = orders.get(i).recipe().format();
            if (output.size() <= 0 || (asked != null && asked != output.format())) {
                throw new RenderException(Cause.WORKER_FAULT, "the worker sent a result that was not asked for");
            }
            stored.add(new FarmTask.Stored(output, orders.get(i).toFile() ? target(work, i, result) : null));
        }
        for (int i = 0; i < stored.size(); i++) {
            stored.set(i, receive(attempt, i, stored.get(i), channel));
        }
        for (int i = 0; i < stored.size(); i++) {
            Path target = stored.get(i).file();
            if (target != null) {
                rename(attempt, i, target);
            }
        }
        temporaries.remove(attempt.number());
        return stored;
    }

    private static Path target(FarmTask work, int order, Event.Completed result) throws RenderException {
        try {
            Path target = work.target(
                    order, result.sourceFormat(), result.outputs().get(order).format());
            if (work.origin() instanceof Origin.File source
                    && Files.isRegularFile(target)
                    && Files.exists(source.path())
                    && Files.isSameFile(target, source.path())) {
                throw new IOException(target + " is the source itself, which is never overwritten");
            }
            return target;
        } catch (IOException | RuntimeException e) {
            throw new RenderException(Cause.OUTPUT, Reasons.of(e));
        }
    }

    /** Brings one output into its temporary file, or into memory. */
    private FarmTask.Stored receive(Assignment attempt, int order, FarmTask.Stored result, Channel channel)
            throws Channel.LostException, RenderException {
        Output output = result.output();
        Path target = result.file();
        if (target != null && settings.shared()) {
            checkShared(temporary(attempt, order), output);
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
            Path temporary = temporary(
                    attempt, order, Objects.requireNonNullElseGet(settings.scratch(), () -> folderOf(target)));
            onDisk(temporary, () -> NewFile.write(temporary, content));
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

    private static void checkShared(Path file, Output output) throws RenderException {
        try {
            BasicFileAttributes attributes =
                    Files.readAttributes(file, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
            if (!attributes.isRegularFile() || attributes.size() != output.size()) {
                throw new RenderException(Cause.WORKER_FAULT, "the worker's result is incomplete on the shared disk");
            }
        } catch (IOException e) {
            throw new RenderException(
                    Cause.WORKER_FAULT,
                    "the worker's result cannot be seen from here; --shared needs the same file system at the same path on both");
        }
    }

    private void rename(Assignment attempt, int order, Path target) throws RenderException {
        Path temporary = temporary(attempt, order);
        onDisk(target, () -> {
            try {
                Files.move(temporary, target, StandardCopyOption.ATOMIC_MOVE);
            } catch (AtomicMoveNotSupportedException e) {
                // The target is on another file system than the scratch folder.
                Path beside = folderOf(target).resolve(temporary.getFileName());
                NewFile.write(beside, Files.readAllBytes(temporary));
                delete(temporary);
                Files.move(temporary(attempt, order, folderOf(target)), target, StandardCopyOption.ATOMIC_MOVE);
            }
        });
    }

    private Path temporary(Assignment attempt, int order) {
        return requireNonNull(requireNonNull(temporaries.get(attempt.number())).get(order));
    }

    private interface Write {
        void run() throws IOException;
    }

    /** Makes a file, and its folder only if that fails: in a large job the folder is nearly always there. */
    private void onDisk(Path file, Write write) throws RenderException {
        try {
            try {
                write.run();
            } catch (NoSuchFileException e) {
                Files.createDirectories(folderOf(file));
                write.run();
            }
        } catch (IOException e) {
            String reason = "cannot write to " + folderOf(file) + ": " + Reasons.withoutFile(e);
            if (DiskTrouble.isFull(file, e) || DiskTrouble.isReadOnly(file, e)) {
                onDiskTrouble.accept(new IOException(reason, e));
            }
            throw new RenderException(Cause.OUTPUT, reason);
        }
    }

    /** Stops the job if a worker has found the shared disk full, which is all that it calls OUTPUT. */
    void watch(Event event) {
        if (settings.shared() && event instanceof Event.Failed failed && failed.cause() == Cause.OUTPUT) {
            onDiskTrouble.accept(new IOException(failed.reason()));
        }
    }

    /** Deletes what an attempt that is over has left. */
    void discard(long attempt) {
        Map<Integer, Path> files = temporaries.remove(attempt);
        if (files != null) {
            files.values().forEach(Store::delete);
        }
    }

    private static void delete(Path file) {
        try {
            Files.deleteIfExists(file);
        } catch (IOException e) {
            LOG.debug("cannot delete {}", Reasons.of(e));
        }
    }

    private static Path folderOf(Path file) {
        return requireNonNull(file.toAbsolutePath().getParent());
    }
}
