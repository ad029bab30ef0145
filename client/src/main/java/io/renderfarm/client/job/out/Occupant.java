package io.renderfarm.client.job.out;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import io.renderfarm.client.store.Location;
import io.renderfarm.client.store.RemoteLocation;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The file that stands under a name now. It is read at most once, and only if that can tell something. */
public final class Occupant {
    private final Location file;
    private final Location.@Nullable Stamp stamp;
    private @Nullable Long checksum;

    private Occupant(Location file, Location.@Nullable Stamp stamp) {
        this.file = file;
        this.stamp = stamp;
    }

    /** Empty if the name is free, or a folder has it: no output can take a folder's place. */
    public static Optional<Occupant> of(Location file) throws IOException {
        Path path = file.file().orElse(null);
        if (path == null) {
            return file.stat().map(stamp -> new Occupant(file, stamp));
        } else if (!file.exists() || Files.isDirectory(path, NOFOLLOW_LINKS)) {
            return Optional.empty();
        }
        return Optional.of(new Occupant(
                file, Files.isRegularFile(path, NOFOLLOW_LINKS) ? file.stat().orElse(null) : null));
    }

    /** Empty for a link, a pipe or a device, which is never an output of ours. */
    Optional<Location.Stamp> stamp() {
        return Optional.ofNullable(stamp);
    }

    boolean isOnDisk() {
        return file.file().isPresent();
    }

    /** Empty if it has no {@link #stamp}, or its disk does not let it be read. */
    OptionalLong checksum() throws IOException {
        try {
            checksum = checksum != null || stamp == null ? checksum : Long.valueOf(file.checksum());
        } catch (FileSystemException unreadable) {
            return OptionalLong.empty();
        }
        return checksum == null ? OptionalLong.empty() : OptionalLong.of(checksum);
    }

    /** Null for a remote file, which would have to be downloaded, and for one that cannot be read. */
    public static @Nullable Long checksumOnDisk(Location file) {
        try {
            return file.file().isPresent() ? file.checksum() : null;
        } catch (IOException unreadableOrGone) {
            return null;
        }
    }

    /** Whether it was uploaded with one of these notes. The store is not asked if there is none. */
    public boolean hasNoteAmong(Set<String> notes) throws IOException {
        return !notes.isEmpty()
                && file instanceof RemoteLocation remote
                && remote.note().filter(notes::contains).isPresent();
    }

    boolean holds(long size, long otherChecksum) throws IOException {
        return stamp != null && stamp.size() == size && checksum().equals(OptionalLong.of(otherChecksum));
    }
}
