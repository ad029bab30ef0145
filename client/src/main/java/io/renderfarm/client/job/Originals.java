package io.renderfarm.client.job;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.HashSet;
import java.util.Set;

/**
 * The files that a job reads and must never replace, known by what they are and not by a path: links give a file many.
 */
final class Originals {
    private final Set<Object> files = new HashSet<>();

    void add(Path file, BasicFileAttributes attributes) {
        files.add(identity(file, attributes));
    }

    void add(Path file) throws IOException {
        add(file, Files.readAttributes(file, BasicFileAttributes.class));
    }

    boolean contains(Path file) throws IOException {
        return Files.exists(file)
                && files.contains(identity(file, Files.readAttributes(file, BasicFileAttributes.class)));
    }

    private static Object identity(Path file, BasicFileAttributes attributes) {
        Object key = attributes.fileKey();
        return key != null ? key : OutFolder.real(file);
    }
}
