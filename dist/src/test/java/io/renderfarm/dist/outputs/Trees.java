package io.renderfarm.dist.outputs;

import io.renderfarm.dist.rig.Submitted;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;

/** Copies and deletes folders, and reads manifests, as users' tools do. */
final class Trees {
    private Trees() {}

    /** With new files, as a checkout has. Their times are new too, unless they are to be kept. */
    static void copy(Path from, Path to, boolean keepTimes) throws IOException {
        try (Stream<Path> walk = Files.walk(from)) {
            for (Path file : walk.toList()) {
                Path copy = to.resolve(from.relativize(file).toString());
                if (Files.isDirectory(file)) {
                    Files.createDirectories(copy);
                } else if (keepTimes) {
                    Files.copy(file, copy, StandardCopyOption.COPY_ATTRIBUTES);
                } else {
                    Files.copy(file, copy);
                }
            }
        }
    }

    static void delete(Path folder) throws IOException {
        try (Stream<Path> walk = Files.exists(folder) ? Files.walk(folder) : Stream.of()) {
            for (Path file : walk.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(file);
            }
        }
    }

    /** The sizes that a manifest gives, by path and in its order. */
    static Map<String, Long> listedIn(Path manifest) throws IOException {
        Map<String, String> values = Submitted.json(Files.readString(manifest));
        Map<String, Long> sizes = new LinkedHashMap<>();
        for (int image = 0; values.containsKey("/images/" + image + "/source"); image++) {
            String outputs = "/images/" + image + "/outputs/";
            for (int output = 0; values.containsKey(outputs + output + "/path"); output++) {
                sizes.put(
                        values.get(outputs + output + "/path"), Long.valueOf(values.get(outputs + output + "/bytes")));
            }
        }
        return sizes;
    }
}
