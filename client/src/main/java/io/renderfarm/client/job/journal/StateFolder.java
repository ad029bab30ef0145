package io.renderfarm.client.job.journal;

import io.renderfarm.api.internal.text.Reasons;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** One shard's part of {@code OUT/.renderfarm}. Nothing is created until it is locked. */
public final class StateFolder implements Closeable {
    public static final String NAME = ".renderfarm";

    private final Path out;
    private final Shard shard;
    private @Nullable FileChannel lock;

    public StateFolder(Path out, Shard shard) {
        this.out = out;
        this.shard = shard;
    }

    public Path out() {
        return out;
    }

    public Shard shard() {
        return shard;
    }

    Path path() {
        return out.resolve(NAME);
    }

    public boolean exists() {
        return Files.isDirectory(path());
    }

    /** Whether OUT's file system takes {@code a.jpg} and {@code A.JPG} for one file. Known once this folder exists. */
    public boolean ignoresCase() {
        return Files.exists(out.resolve(NAME.toUpperCase(Locale.ROOT)));
    }

    /** A file of this shard's, such as {@code failures-2-of-4.csv}. */
    public Path file(String name, String extension) {
        return path().resolve(name + shard.suffix() + extension);
    }

    /** Where files are written before they are renamed into place. */
    public Path scratch() {
        return file("tmp", "");
    }

    /**
     * Takes the folder for this process, unless it has already, and deletes the temporary files of earlier runs. The
     * system frees the lock when the process ends, however it ends.
     *
     * @throws IOException if another job holds it, or OUT cannot be written
     */
    public void lock() throws IOException {
        if (lock != null) {
            return;
        }
        FileChannel channel;
        try {
            Files.createDirectories(path());
            channel = FileChannel.open(file("lock", ""), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        } catch (IOException e) {
            throw new IOException("cannot write in " + out + ": " + Reasons.withoutFile(e), e);
        }
        if (!tryLock(channel)) {
            channel.close();
            throw new IOException("another job is running in " + out + (shard.count() > 1 ? " as this shard" : "")
                    + runningJob() + "; wait for it, cancel it, or choose another folder");
        }
        lock = channel;
        delete(scratch());
        Files.createDirectory(scratch());
    }

    private boolean tryLock(FileChannel channel) {
        try {
            return Locks.tryLock(channel);
        } catch (IOException e) {
            // Some cluster file systems are mounted without locks. Jobs must still run there.
            LoggerFactory.getLogger(StateFolder.class)
                    .warn("{} cannot be locked ({}), so a second job there would go unnoticed", out, e.getMessage());
            return true;
        }
    }

    private String runningJob() {
        try {
            return " (job " + Files.readString(unfinished()).strip() + ")";
        } catch (IOException notBegunYet) {
            return "";
        }
    }

    /** Whether a picture may kill the process: the last run died, or found such a picture. */
    public boolean isSuspect() {
        return Files.exists(unfinished());
    }

    /** Marks the start of rendering. If the process dies, the mark stays. */
    public void markRunning(String job) throws IOException {
        Files.writeString(unfinished(), job + "\n");
    }

    /** Takes the mark away. */
    public void markSound() throws IOException {
        Files.deleteIfExists(unfinished());
    }

    private Path unfinished() {
        return file("unfinished", "");
    }

    private static void delete(Path path) throws IOException {
        if (Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
            try (DirectoryStream<Path> children = Files.newDirectoryStream(path)) {
                for (Path child : children) {
                    delete(child);
                }
            }
        }
        Files.deleteIfExists(path);
    }

    /** Frees the lock. Its file stays: deleting it would let two later jobs lock two different files. */
    @Override
    public void close() throws IOException {
        if (lock != null) {
            try {
                delete(scratch());
            } catch (IOException e) {
                LoggerFactory.getLogger(StateFolder.class).debug("left for the next run: {}", Reasons.of(e));
            }
            lock.close();
            lock = null;
        }
    }
}
