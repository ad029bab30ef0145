package io.renderfarm.server.worker.storage;

import io.renderfarm.api.internal.text.Reasons;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.UserPrincipal;
import java.util.Comparator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A worker's private temporary folder. It is made on first use, which also removes those of killed workers. */
public final class Spool implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Spool.class);
    private static final String PREFIX = "renderfarm-spool-";
    private static final String LOCK = "lock";

    private final Path parent;
    private final String ownPrefix = PREFIX + ProcessHandle.current().pid() + "-";
    private @Nullable Path folder;
    private @Nullable FileChannel lock;
    private long files;
    private boolean closed;

    public Spool(Path parent) {
        this.parent = parent;
    }

    /** A name that no file has had. */
    public synchronized Path newFile() throws IOException {
        if (closed) {
            throw new IOException("the worker has stopped");
        }
        // Cleaners of /tmp remove folders that an idle worker has not touched for days.
        if (folder == null || !Files.isDirectory(folder)) {
            release();
            folder = Files.createTempDirectory(parent, ownPrefix);
            // Locked before it has its name, so that no starting worker takes this folder for an abandoned one.
            Path unnamed = folder.resolve("starting");
            lock = FileChannel.open(unnamed, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
            lock.tryLock();
            Files.move(unnamed, folder.resolve(LOCK));
            removeAbandoned(Files.getOwner(folder));
        }
        return folder.resolve(Long.toString(++files));
    }

    /** A failure to keep a file here, in words that name the folder. */
    public String explain(IOException failure) {
        return "cannot store a file in the temporary folder " + parent + ": " + Reasons.withoutFile(failure);
    }

    public static void delete(Path file) {
        try {
            Files.deleteIfExists(file);
        } catch (IOException e) {
            LOG.warn("cannot delete {}", Reasons.of(e));
        }
    }

    private void removeAbandoned(UserPrincipal user) throws IOException {
        try (DirectoryStream<Path> others = Files.newDirectoryStream(parent, PREFIX + "*")) {
            for (Path other : others) {
                // Opening and closing a lock file of this process would release its lock.
                if (!other.getFileName().toString().startsWith(ownPrefix) && isAbandoned(other, user)) {
                    deleteFolder(other);
                }
            }
        }
    }

    private static boolean isAbandoned(Path other, UserPrincipal user) {
        try {
            if (!Files.isDirectory(other, LinkOption.NOFOLLOW_LINKS)
                    || !Files.getOwner(other).equals(user)) {
                return false;
            }
            try (FileChannel channel = FileChannel.open(other.resolve(LOCK), StandardOpenOption.WRITE)) {
                return channel.tryLock() != null;
            }
        } catch (IOException | OverlappingFileLockException e) {
            return false;
        }
    }

    /** Deletes a folder with all in it, and follows no link. */
    public static void deleteFolder(Path folder) {
        try (Stream<Path> files = Files.walk(folder)) {
            files.sorted(Comparator.reverseOrder()).forEach(Spool::delete);
        } catch (IOException | UncheckedIOException e) {
            LOG.debug("cannot remove {}", Reasons.of(e));
        }
    }

    private void release() throws IOException {
        if (folder != null) {
            deleteFolder(folder);
        }
        if (lock != null) {
            lock.close();
        }
    }

    @Override
    public synchronized void close() {
        closed = true;
        try {
            release();
        } catch (IOException e) {
            LOG.debug("cannot release the spool", e);
        }
    }
}
