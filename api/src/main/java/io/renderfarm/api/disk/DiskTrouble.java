package io.renderfarm.api.disk;

import io.renderfarm.api.text.Reasons;
import java.io.IOException;
import java.nio.file.FileStore;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/** Tells a fault of a whole disk, which would fail every other output too, from a fault of one path. */
public final class DiskTrouble {
    private static final List<String> SIGNS =
            List.of("no space left", "quota exceeded", "read-only file system", "not enough space");

    private DiskTrouble() {}

    /** Whether the failure to write this path means that its disk is full or read-only. */
    public static boolean stopsAllWrites(Path path, IOException failure) {
        String reason = Reasons.withoutFile(failure).toLowerCase(Locale.ROOT);
        if (SIGNS.stream().anyMatch(reason::contains)) {
            return true;
        }
        // The system may have put the reason in another language.
        Path existing = path.toAbsolutePath();
        while (existing.getParent() != null && !Files.exists(existing)) {
            existing = existing.getParent();
        }
        try {
            FileStore disk = Files.getFileStore(existing);
            return disk.isReadOnly() || (disk.getTotalSpace() > 0 && disk.getUsableSpace() == 0);
        } catch (IOException e) {
            return false;
        }
    }
}
