package io.renderfarm.server.worker.storage;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The files that one client is sending in chunks. */
public final class Uploads implements AutoCloseable {
    private final Spool spool;
    private final Map<Long, Path> files = new HashMap<>();
    private boolean closed;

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
