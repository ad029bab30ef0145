package io.renderfarm.client.store;

import io.renderfarm.api.wire.Identity;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import org.jspecify.annotations.Nullable;

/**
 * A file or folder in a store: a disk, or something like a bucket, whose objects have names with slashes. It need not
 * exist. Folders are never made on their own, and nothing is renamed. {@code toString} names it for messages.
 */
public interface Location {
    /**
     * What tells one content of a file from a later one.
     *
     * @param modified in microseconds since 1970
     * @param version where a store has one, it tells contents apart in place of the time
     */
    record Stamp(long size, long modified, @Nullable Long version) {
        public Stamp(long size, long modified) {
            this(size, modified, null);
        }
    }

    /** What lies under this folder, by a relative name with slashes. */
    Location resolve(String name);

    Location parent();

    /** Its path, if it is on a disk. */
    Optional<Path> file();

    /** Empty if there is no such file. */
    Optional<Stamp> stat() throws IOException;

    /** Whether anything has this name, be it a link that leads nowhere. */
    default boolean exists() throws IOException {
        return stat().isPresent();
    }

    /** The checksum of its content, as {@link Checksums#of} gives it. */
    default long checksum() throws IOException {
        try (CheckedInputStream in = new CheckedInputStream(read(), new CRC32C())) {
            byte[] buffer = new byte[1 << 16];
            while (in.read(buffer) >= 0) {
                // The stream adds up what passes.
            }
            return in.getChecksum().getValue();
        }
    }

    /** Makes this file appear, whole, under a name that is free. It stays under its own too. */
    default void copyTo(Location copy) throws IOException {
        try (InputStream in = read()) {
            copy.parent().draft(".renderfarm-" + Identity.fresh() + ".tmp").publish(copy, in::transferTo);
        }
    }

    /**
     * Shows every file under this folder by its relative name, in a store where that costs less than a {@link #stat} of
     * each. Any other shows none, and returns false.
     */
    default boolean listAll(BiConsumer<String, Stamp> files) throws IOException {
        return false;
    }

    /** The names directly in this folder; none if there is no such folder. */
    List<String> list() throws IOException;

    InputStream read() throws IOException;

    /** Starts a file that waits under this name in this folder until it is published. Nothing is written yet. */
    Draft draft(String name);

    /**
     * Adds to the end of this file, whose lock the caller holds. A disk keeps each write at once. A store that cannot
     * append may send them in batches, the last on close: what a crash loses of a journal is only rendered again.
     */
    OutputStream append() throws IOException;

    /** Deletes this file, or this folder with all in it, if it exists. */
    void delete() throws IOException;

    /** Takes a lock of this name until it is closed or the process has ended; empty if someone holds it. */
    Optional<Closeable> lock() throws IOException;

    /** Whether {@code a.jpg} and {@code A.JPG} in this folder would be one file. */
    boolean ignoresCase() throws IOException;

    /** Whether this failure to write here would fail every other output too, as a full disk does. */
    boolean failsEveryWrite(IOException failure);
}
