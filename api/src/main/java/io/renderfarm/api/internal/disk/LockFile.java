package io.renderfarm.api.internal.disk;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Optional;
import org.slf4j.LoggerFactory;

/** A file whose lock shows that a process lives: the system frees it when the process ends. */
public final class LockFile {
    private LockFile() {}

    /**
     * Takes the lock until the result is closed; empty if any process, this one included, holds it. The file stays
     * afterwards: deleting it would let two later processes lock two different files.
     */
    public static Optional<Closeable> tryTake(Path file) throws IOException {
        NewFile.makeFolderOf(file);
        FileChannel channel = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        boolean taken = true;
        try {
            // A byte far past the end, so that the content can still be written where locks are mandatory.
            taken = channel.tryLock(Long.MAX_VALUE - 1, 1, false) != null;
        } catch (OverlappingFileLockException heldHere) {
            taken = false;
        } catch (IOException e) {
            // Some cluster file systems are mounted without locks. Jobs must still run there.
            LoggerFactory.getLogger(LockFile.class)
                    .warn(
                            "{} cannot be locked ({}), so a second process there would go unnoticed",
                            file,
                            e.getMessage());
        }
        if (!taken) {
            channel.close();
        }
        return taken ? Optional.of(channel) : Optional.empty();
    }
}
