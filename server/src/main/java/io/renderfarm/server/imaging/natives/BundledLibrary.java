package io.renderfarm.server.imaging.natives;

import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.Platform;
import java.io.Closeable;
import java.io.IOException;
import java.lang.ref.Reference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/**
 * A native library from a jar, unpacked under its own name until this is closed. libvips brings the system's HarfBuzz
 * and libdeflate into the process, and on Linux whichever copy came second would otherwise run parts of the first.
 * Everything here throws LinkageError where JNA or the library cannot start.
 */
public record BundledLibrary(Path file) implements Closeable {
    /** {@code RTLD_LAZY | RTLD_DEEPBIND}, without {@code RTLD_GLOBAL}: it prefers its own symbols, and lends none. */
    private static final int KEEP_APART = 0x1 | 0x8;

    public static BundledLibrary unpack(String resource, ClassLoader loader) throws IOException {
        Jna.prepare();
        // JNA knows a folder whose files may be run.
        Path unpacked = Native.extractFromResourcePath("/" + resource, loader).toPath();
        Path folder = Files.createTempDirectory(unpacked.toAbsolutePath().getParent(), "renderfarm");
        return new BundledLibrary(Files.move(unpacked, folder.resolve(resource.replaceFirst(".*/", ""))));
    }

    /** Loads it, for as long as the result can be reached or another part of the process has loaded the same file. */
    public <T extends Library> T load(Class<T> functions) {
        return Native.load(
                file.toString(),
                functions,
                Platform.isLinux() ? Map.of(Library.OPTION_OPEN_FLAGS, KEEP_APART) : Map.of());
    }

    /** Runs what loads the same file through JNI, which would not keep it apart. */
    public void whileLoaded(Runnable jni) {
        Library held = load(Library.class);
        try {
            jni.run();
        } finally {
            Reference.reachabilityFence(held);
        }
    }

    /** Windows does not delete a library that is loaded. */
    @Override
    public void close() throws IOException {
        if (file.toFile().delete()) {
            Files.delete(file.resolveSibling(""));
        }
    }
}
