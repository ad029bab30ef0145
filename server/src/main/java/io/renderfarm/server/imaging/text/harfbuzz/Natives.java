package io.renderfarm.server.imaging.text.harfbuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.Platform;
import io.renderfarm.api.internal.spi.OnDemand;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Unpacks and loads HarfBuzz so that it keeps apart from the system's own, which libvips brings into the process. On
 * Linux the two have one name and the same symbols, so whichever came second would run parts of the first. LWJGL's
 * loader does not prevent that, which is why only its libraries are used.
 */
final class Natives {
    private static final String SHARED_NAME = "libharfbuzz.so.0\0";
    private static final String OWN_NAME = "libharfbuzz-farm\0";

    /** {@code RTLD_LAZY | RTLD_DEEPBIND}, without {@code RTLD_GLOBAL}: it prefers its own symbols, and lends none. */
    private static final int KEEP_APART = 0x1 | 0x8;

    private static @Nullable LibHarfBuzz shaping;
    private static LibHarfBuzz.@Nullable Raster raster;

    private Natives() {}

    static synchronized LibHarfBuzz shaping() throws IOException {
        if (shaping == null) {
            shaping = load("harfbuzz", LibHarfBuzz.class);
        }
        return shaping;
    }

    static synchronized LibHarfBuzz.Raster raster() throws IOException {
        if (raster == null) {
            shaping();
            raster = load("harfbuzz-raster", LibHarfBuzz.Raster.class);
        }
        return raster;
    }

    private static <T extends Library> T load(String name, Class<T> functions) throws IOException {
        // Unless it has a search path, JNA runs ldconfig to make one.
        System.getProperties().putIfAbsent("jna.platform.library.path", "");
        String file = System.mapLibraryName(name);
        String resource = platform() + "/org/lwjgl/harfbuzz/" + file;
        if (OnDemand.loader().getResource(resource) == null) {
            throw new IOException("there is no build of it for " + platform());
        }
        try {
            // JNA knows a folder whose files may be run. The library needs its own name there, for Windows.
            Path unpacked = Native.extractFromResourcePath("/" + resource, OnDemand.loader())
                    .toPath();
            Path folder = Files.createTempDirectory(unpacked.toAbsolutePath().getParent(), "harfbuzz");
            Path library = Files.move(unpacked, folder.resolve(file));
            try {
                if (!Platform.isLinux()) {
                    return Native.load(library.toString(), functions);
                }
                Files.writeString(
                        library, Files.readString(library, ISO_8859_1).replace(SHARED_NAME, OWN_NAME), ISO_8859_1);
                return Native.load(library.toString(), functions, Map.of(Library.OPTION_OPEN_FLAGS, KEEP_APART));
            } finally {
                if (library.toFile().delete()) {
                    Files.delete(folder);
                }
            }
        } catch (LinkageError e) {
            throw new IOException(
                    String.valueOf(e.getMessage()).lines().findFirst().orElse(e.toString()), e);
        }
    }

    /** As LWJGL names its folders. */
    private static String platform() {
        String system =
                Platform.isLinux() ? "linux" : Platform.isMac() ? "macos" : Platform.isWindows() ? "windows" : "other";
        return system + "/"
                + switch (Platform.ARCH) {
                    case "x86-64" -> "x64";
                    case "aarch64" -> "arm64";
                    default -> Platform.ARCH;
                };
    }
}
