package io.renderfarm.server.worker.storage;

import io.renderfarm.api.Cause;
import io.renderfarm.api.internal.BoundedCache;
import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.api.wire.Checksums;
import io.renderfarm.api.wire.RenderException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** Overlays, fonts and scenes on disk, by content hash. Past its bound, the least recently used go. */
public final class AssetCache {
    private record Entry(Path file, long size) {}

    private final long boundBytes;
    private final BoundedCache<String, Entry> entries;

    public AssetCache(long boundBytes) {
        this.boundBytes = boundBytes;
        // A file over the bound is kept too, alone, as a task that needs it is on its way.
        entries = new BoundedCache<>(
                boundBytes, entry -> Math.min(entry.size(), boundBytes), entry -> Spool.delete(entry.file()));
    }

    /** Whether it is held. Asking counts as use, as a task that needs it is on its way. */
    public synchronized boolean has(String hash) {
        Entry entry = entries.get(hash);
        return entry != null && Files.exists(entry.file());
    }

    /** Takes over an uploaded file, if its content has this hash. */
    public void keep(String hash, Path file) throws IOException {
        if (!Checksums.hash(Files.readAllBytes(file)).equals(hash)) {
            Spool.delete(file);
            throw new IOException("a file was damaged on its way to the worker");
        }
        Entry entry = new Entry(file, Files.size(file));
        synchronized (this) {
            entries.put(hash, entry);
        }
    }

    public byte[] read(String hash) throws RenderException {
        try (InputStream in = open(hash)) {
            return in.readAllBytes();
        } catch (IOException e) {
            throw new RenderException(
                    Cause.WORKER_FAULT,
                    "an overlay, font or scene is not in the worker's cache: " + Reasons.withoutFile(e));
        }
    }

    /** Opens under the lock, so that the file cannot be dropped first. */
    private synchronized InputStream open(String hash) throws IOException {
        Entry entry = entries.get(hash);
        if (entry == null) {
            throw new IOException("it holds " + (boundBytes >> 20) + " MiB");
        }
        return Files.newInputStream(entry.file());
    }
}
