package io.renderfarm.server.registry;

import io.renderfarm.api.internal.Threads;
import io.renderfarm.api.internal.Ticker;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadPoolExecutor;
import org.jspecify.annotations.Nullable;

/** Holds the {@link JobBook}, and saves it on a thread of its own, so that a disk that hangs holds up no job. */
final class HistoryKeeper implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofMillis(500);

    final JobBook book;
    private final @Nullable HistoryFile file;
    private final ThreadPoolExecutor saver = Threads.pool("history", 1);
    private CompletableFuture<Void> saved = CompletableFuture.completedFuture(null);
    private volatile boolean closed;

    /** With no path, the history lasts as long as the process. */
    HistoryKeeper(@Nullable Path path, Ticker clock) {
        file = path == null ? null : HistoryFile.open(path);
        book = new JobBook(file == null ? List.of() : file.takeFound(), clock::millis, clock::epochMillis);
    }

    /** Starts to save what has changed. A save that has yet to begin will see all of that, so none is added behind it. */
    synchronized CompletableFuture<Void> save() {
        HistoryFile target = file;
        if (target != null && !closed && saver.getQueue().isEmpty()) {
            saved = CompletableFuture.runAsync(() -> target.save(book.takeUnsaved(), book::pages), saver);
        }
        return saved;
    }

    /** Saves, and waits a moment for the disk. */
    void saveNow() {
        Threads.await(save(), PATIENCE);
    }

    @Override
    public void close() {
        saveNow();
        closed = true;
        if (file != null) {
            file.close();
        }
    }
}
