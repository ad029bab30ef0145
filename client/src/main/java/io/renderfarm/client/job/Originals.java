package io.renderfarm.client.job;

import io.renderfarm.client.job.journal.Fingerprint;
import io.renderfarm.client.job.packed.LongMap;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;

/**
 * The files that a job reads and must never replace, known by what they are and not by a path: links give a file many.
 */
final class Originals {
    private final LongMap files = new LongMap();

    void add(Path file, BasicFileAttributes attributes) {
        files.add(identity(file, attributes));
    }

    boolean contains(Path file) throws IOException {
        return Files.exists(file)
                && files.contains(identity(file, Files.readAttributes(file, BasicFileAttributes.class)));
    }

    /** A fingerprint of its device and inode, or of its real path on a system that has none. */
    private static long identity(Path file, BasicFileAttributes attributes) {
        Object key = attributes.fileKey();
        return Fingerprint.of((key != null ? key : OutFolder.real(file)).toString());
    }
}
