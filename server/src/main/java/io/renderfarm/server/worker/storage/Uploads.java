package io.renderfarm.server.worker.storage;

import io.renderfarm.api.wire.Checksums;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.security.MessageDigest;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The files that one client is sending in chunks. */
public final class Uploads implements AutoCloseable {
    private final Spool spool;
    private final Map<Long, Path> files = new HashMap<>();
    /** For each asset. A file of gigabytes is hashed as it comes, since no call may take long. */
    private final Map<Long, RunningHash> hashes = new HashMap<>();

    private boolean closed;

    private static final class RunningHash {
        final MessageDigest digest = Checksums.newDigest();
        long bytes;
    }

    public Uploads(Spool spool) {
        this.spool = spool;
    }

    /** Writes a chunk. Writing it again, after a lost reply, changes nothing. */
    public void write(long upload, long offset, byte[] chunk) throws IOException {
        try (FileChannel file = open(upload)) {
            if (offset < 0 || offset > file.size()) {
                throw new IOException("a chunk came out of order");
            }
            ByteBuffer bytes = ByteBuffer.wrap(chunk);
            while (bytes.hasRemaining()) {
                file.write(bytes, offset + bytes.position());
            }
        }
        if (upload < 0) {
            hash(upload, offset, chunk);
        }
    }

    /** A chunk that is written again may differ from the first, so the file is then hashed anew at its end. */
    private synchronized void hash(long upload, long offset, byte[] chunk) {
        RunningHash hash = hashes.computeIfAbsent(upload, first -> new RunningHash());
        if (offset == hash.bytes) {
            hash.digest.update(chunk);
            hash.bytes += chunk.length;
        } else if (offset < hash.bytes) {
            hashes.remove(upload);
        }
    }

    /** As {@link #take}, for a file that must have this content hash. */
    public @Nullable Path takeAsset(long upload, String expected) throws IOException {
        RunningHash hash;
        Path file;
        synchronized (this) {
            hash = hashes.getOrDefault(upload, new RunningHash());
            file = take(upload);
        }
        if (file != null && !Checksums.hash(hash.digest, file, hash.bytes).equals(expected)) {
            Spool.delete(file);
            throw new IOException("a file was damaged on its way to the worker");
        }
        return file;
    }

    private synchronized FileChannel open(long upload) throws IOException {
        if (closed) {
            throw new IOException("the session has ended");
        }
        Path file = files.get(upload);
        if (file == null) {
            file = spool.newFile();
            files.put(upload, file);
        }
        return FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    }

    /** Hands an upload over; the caller deletes it. Null if there is none. */
    public synchronized @Nullable Path take(long upload) {
        hashes.remove(upload);
        return files.remove(upload);
    }

    public void discard(long upload) {
        Path file = take(upload);
        if (file != null) {
            Spool.delete(file);
        }
    }

    @Override
    public synchronized void close() {
        closed = true;
        files.values().forEach(Spool::delete);
        files.clear();
    }
}
