package io.renderfarm.client.local;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;

/** A file lock that others can see without disturbing it. The system frees it when its process ends, however it ends. */
final class JobLock implements Closeable {
    /** A process loses its lock when it closes any descriptor of the file, so it must not open one that it holds. */
    private static final Set<Path> HELD_HERE = new HashSet<>();

    private final Path file;
    private final FileChannel channel;

    private JobLock(Path file, FileChannel channel) {
        this.file = file;
        this.channel = channel;
    }

    /** Waits for the lock: for a process that is ending, or for the moment in which someone looks at it. */
    static JobLock take(Path file) throws IOException {
        synchronized (HELD_HERE) {
            FileChannel channel = FileChannel.open(file, CREATE, WRITE);
            try {
                channel.lock();
            } catch (IOException e) {
                channel.close();
                throw new IOException(file + ": cannot be locked: " + e.getMessage(), e);
            }
            HELD_HERE.add(file);
            return new JobLock(file, channel);
        }
    }

    static boolean isHeld(Path file) throws IOException {
        synchronized (HELD_HERE) {
            if (HELD_HERE.contains(file)) {
                return true;
            }
            // Shared, so that two who look at once do not take each other for the job.
            try (FileChannel channel = FileChannel.open(file, READ)) {
                return channel.tryLock(0, Long.MAX_VALUE, true) == null;
            } catch (NoSuchFileException e) {
                return false;
            }
        }
    }

    @Override
    public void close() throws IOException {
        synchronized (HELD_HERE) {
            HELD_HERE.remove(file);
            channel.close();
        }
    }
}
