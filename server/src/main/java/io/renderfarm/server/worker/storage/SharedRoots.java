package io.renderfarm.server.worker.storage;

import io.renderfarm.api.Cause;
import io.renderfarm.api.internal.disk.DiskTrouble;
import io.renderfarm.api.internal.disk.NewFile;
import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.api.wire.RenderException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The folders in which a client may name paths. Symbolic links are followed before a path is judged. */
public final class SharedRoots {
    /** Null for an embedded worker, whose client is its own process. */
    private final @Nullable List<Path> roots;

    private SharedRoots(@Nullable List<Path> roots) {
        this.roots = roots;
    }

    public static SharedRoots everywhere() {
        return new SharedRoots(null);
    }

    public static SharedRoots of(List<Path> folders) throws IOException {
        List<Path> roots = new ArrayList<>();
        for (Path folder : folders) {
            if (!Files.isDirectory(folder)) {
                throw new IOException("--share " + folder + ": no such folder");
            }
            roots.add(folder.toRealPath());
        }
        return new SharedRoots(roots);
    }

    /** The real path of a source. */
    public Path readable(String name) throws RenderException {
        Path path = confine(name);
        if (!Files.isRegularFile(path)) {
            throw new RenderException(
                    roots == null ? Cause.BAD_INPUT : Cause.UNSUPPORTED,
                    Files.exists(path) ? "not a file" : "no such file");
        }
        if (!Files.isReadable(path)) {
            throw new RenderException(roots == null ? Cause.BAD_INPUT : Cause.UNSUPPORTED, "permission denied");
        }
        return path;
    }

    /** Writes a new file through to the disk. It never replaces one, so a client can destroy nothing in a share. */
    public void write(String name, byte[] content) throws RenderException {
        Path path = confine(name);
        try {
            NewFile.write(path, NewFile.Content.of(content));
        } catch (IOException e) {
            // A full disk is full for all, but a read-only mount may be this worker's alone.
            throw new RenderException(
                    DiskTrouble.isFull(path, e) ? Cause.OUTPUT : Cause.WORKER_FAULT, "cannot write " + Reasons.of(e));
        }
    }

    /** Refuses a shared folder that this process may not write. One outside the shares is refused image by image. */
    public void checkWritable(String name) throws RenderException {
        Path folder;
        try {
            folder = confine(name);
        } catch (RenderException outside) {
            return;
        }
        if (!Files.notExists(folder) && !Files.isWritable(folder)) {
            throw new RenderException(Cause.UNSUPPORTED, "runs as the user " + System.getProperty("user.name"));
        }
    }

    private Path confine(String name) throws RenderException {
        Path path;
        try {
            path = Path.of(name);
        } catch (InvalidPathException e) {
            throw new RenderException(
                    Cause.UNSUPPORTED, "the worker cannot spell this file name; start it in a UTF-8 locale");
        }
        if (roots == null) {
            return path;
        }
        Path real = path.isAbsolute() ? resolveLinks(path) : null;
        if (real == null || roots.stream().noneMatch(real::startsWith)) {
            throw new RenderException(
                    Cause.UNSUPPORTED,
                    name
                            + " is outside the folders that the worker shares; start it with --share DIR, or submit without --shared");
        }
        return real;
    }

    /** Resolves the part that exists, so that a refusal does not tell whether a file outside is there. */
    private static @Nullable Path resolveLinks(Path path) {
        try {
            return path.toRealPath();
        } catch (IOException e) {
            Path parent = path.getParent();
            if (parent == null || path.endsWith("..") || Files.isSymbolicLink(path)) {
                return null;
            }
            Path realParent = resolveLinks(parent);
            return realParent == null ? null : realParent.resolve(path.getFileName());
        }
    }
}
