package io.renderfarm.api.internal.disk;

import io.renderfarm.api.internal.text.Reasons;
import java.io.IOException;
import java.nio.file.FileStore;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.stream.Stream;

/** Tells a fault of a whole disk, which would fail every other output too, from a fault of one path. */
public final class DiskTrouble {
    private DiskTrouble() {}

    /** Whether the failure to write this path means that its disk is full. */
    public static boolean isFull(Path path, IOException failure) {
        return says(failure, "no space left", "not enough space", "quota exceeded")
                || disk(path, store -> store.getTotalSpace() > 0 && store.getUsableSpace() == 0);
    }

    /** Whether it means that the disk is mounted read-only on this machine. */
    public static boolean isReadOnly(Path path, IOException failure) {
        return says(failure, "read-only file system") || disk(path, FileStore::isReadOnly);
    }

    private static boolean says(IOException failure, String... signs) {
        return Stream.of(signs).anyMatch(Reasons.withoutFile(failure).toLowerCase(Locale.ROOT)::contains);
    }

    private interface Question {
        boolean ask(FileStore disk) throws IOException;
    }

    /** For a system that has put the reason in another language. */
    private static boolean disk(Path path, Question question) {
        Path existing = path.toAbsolutePath();
        while (existing.getParent() != null && !Files.exists(existing)) {
            existing = existing.getParent();
        }
        try {
            return question.ask(Files.getFileStore(existing));
        } catch (IOException e) {
            return false;
        }
    }
}
