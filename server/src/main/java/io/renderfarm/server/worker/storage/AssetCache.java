package io.renderfarm.server.worker.storage;

import io.renderfarm.api.Cause;
import io.renderfarm.api.internal.BoundedCache;
import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.api.wire.RenderException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Overlays, fonts, scenes and the files of Blender projects on disk, by content hash. Past its bound, the least recently used go. */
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

    public long boundBytes() {
        return boundBytes;
    }

    /** Takes over an uploaded file whose content has this hash. */
    public void keep(String hash, Path file) throws IOException {

        Entry entry = new Entry(file, Files.size(file));
        synchronized (this) {
            entries.put(hash, entry);
        }
    }

    /** Gives a file a second name, under which it stays when the cache drops it. */
    public synchronized void link(String hash, Path name) throws IOException {
        Entry entry = entries.get(hash);
        if (entry == null) {
            throw new IOException("other jobs have pushed a file out of the worker's cache; give it a larger --cache");
        }
        try {
            Files.createLink(name, entry.file());
        } catch (FileSystemException | UnsupportedOperationException noLinksHere) {
            Files.copy(entry.file(), name);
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
