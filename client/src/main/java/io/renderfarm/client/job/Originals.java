package io.renderfarm.client.job;

import io.renderfarm.client.journal.Fingerprint;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;

/** The files that a job reads and must never replace, known by what they are and not by a path: links give a file many. */
final class Originals {
    private final LongMap files = new LongMap();

    void add(Path file, BasicFileAttributes attributes) {
        files.putIfAbsent(identity(file, attributes), 0);
    }

    void add(Path file) throws IOException {
        add(file, Files.readAttributes(file, BasicFileAttributes.class));
    }

    boolean contains(Path file) throws IOException {
        return Files.exists(file)
                && files.get(identity(file, Files.readAttributes(file, BasicFileAttributes.class))) != LongMap.ABSENT;
    }

    private static long identity(Path file, BasicFileAttributes attributes) {
        Object key = attributes.fileKey();
        return Fingerprint.of((key != null ? key : OutFolder.real(file)).toString());
    }
}
