package io.renderfarm.client.job.out;

import io.renderfarm.client.packed.Fingerprint;
import io.renderfarm.client.packed.LongMap;
import io.renderfarm.client.store.SameFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** The files that a job reads and must never replace, known by what they are and not by a path: a file has many. */
final class Originals {
    private static final int MOST_REMEMBERED_FOLDERS = 10_000;

    private final LongMap files = new LongMap();

    /** For each folder as it was spelled: its real path if its disk numbers spellings apart, or else nothing. */
    private final Map<Path, Optional<Path>> folders = new ConcurrentHashMap<>();

    void add(Path file, BasicFileAttributes attributes) {
        files.add(identity(file, attributes));
    }

    boolean contains(Path file) throws IOException {
        return Files.exists(file)
                && files.contains(identity(file, Files.readAttributes(file, BasicFileAttributes.class)));
    }

    /** A fingerprint of its device and number, or of its real path where those do not tell files apart. */
    private long identity(Path file, BasicFileAttributes attributes) {
        if (folders.size() > MOST_REMEMBERED_FOLDERS) {
            folders.clear();
        }
        Optional<Path> caseless = folders.computeIfAbsent(
                file.resolveSibling(""),
                folder ->
                        SameFiles.numbersSpellingsApart(file) ? Optional.of(SameFiles.real(folder)) : Optional.empty());
        Object key = attributes.fileKey();
        return Fingerprint.of(
                caseless.isPresent()
                        ? SameFiles.folded(caseless.get() + "/" + file.getFileName())
                        : (key != null ? key : SameFiles.real(file)).toString());
    }
}
