package io.renderfarm.api.internal.blender;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds Blender, and the programs that confine it. */
public final class Programs {
    private static final String IN_MAC_APPLICATION = "Contents/MacOS/Blender";

    private Programs() {}

    /** The program at a path or in that folder, or else the usual one. The exception's message is for users. */
    public static Path blender(@Nullable Path given) throws IOException {
        if (given == null) {
            return onPath("blender")
                    .or(() -> runnable(Path.of("/Applications/Blender.app", IN_MAC_APPLICATION)))
                    .orElseThrow(() ->
                            new IOException("there is no blender on the PATH; install it, or name it with --blender"));
        }
        return runnable(given)
                .or(() -> runnable(given.resolve("blender")))
                .or(() -> runnable(given.resolve(IN_MAC_APPLICATION)))
                .or(() -> given.getParent() == null ? onPath(given.toString()) : Optional.empty())
                .orElseThrow(() -> new IOException("--blender: " + given + " is no program that can be run"));
    }

    public static Optional<Path> onPath(String name) {
        return Stream.of(Objects.toString(System.getenv("PATH"), "").split(File.pathSeparator))
                .filter(folder -> !folder.isEmpty())
                .flatMap(folder -> runnable(Path.of(folder, name)).stream())
                .findFirst();
    }

    private static Optional<Path> runnable(Path file) {
        return Optional.of(file.toAbsolutePath()).filter(Files::isRegularFile).filter(Files::isExecutable);
    }
}
