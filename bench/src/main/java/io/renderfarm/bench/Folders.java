package io.renderfarm.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Looks into and clears the benchmark's folders. */
public final class Folders {
    private Folders() {}

    /** Leaves out renderfarm's journal. */
    public static List<Path> visibleFiles(Path folder) throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            return files.filter(file -> Files.isRegularFile(file)
                            && !folder.relativize(file).toString().contains(".renderfarm"))
                    .toList();
        }
    }

    public static long bytes(List<Path> files) {
        return files.stream().mapToLong(file -> file.toFile().length()).sum();
    }

    /** Makes a folder, or deletes all that it holds. */
    public static void empty(Path folder) throws IOException {
        List<Path> children;
        try (Stream<Path> listing = Files.list(Files.createDirectories(folder))) {
            children = listing.toList();
        }
        for (Path child : children) {
            if (Files.isDirectory(child, LinkOption.NOFOLLOW_LINKS)) {
                empty(child);
            }
            Files.delete(child);
        }
    }
}
