package io.renderfarm.client.store;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;

/** File locks, which show that a process lives: the system frees them when it ends. */
final class Locks {
    private Locks() {}

    /** Locks a file until its channel is closed; false if any process, this one included, holds it. */
    static boolean tryLock(FileChannel file) throws IOException {
        try {
            // A byte far past the end, so that the content can still be written where locks are mandatory.
            return file.tryLock(Long.MAX_VALUE - 1, 1, false) != null;
        } catch (OverlappingFileLockException e) {
            return false;
        }
    }
}
