package io.renderfarm.server.imaging.text.harfbuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.sun.jna.Library;
import com.sun.jna.Platform;
import io.renderfarm.api.internal.spi.OnDemand;
import io.renderfarm.server.imaging.natives.BundledLibrary;
import java.io.IOException;
import java.nio.file.Files;
import org.jspecify.annotations.Nullable;

/** Loads HarfBuzz. LWJGL's loader would not keep it apart from the system's, which is why only its libraries are used. */
final class Natives {
    private static final String SHARED_NAME = "libharfbuzz.so.0\0";
    private static final String OWN_NAME = "libharfbuzz-farm\0";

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
        String resource = platform() + "/org/lwjgl/harfbuzz/" + System.mapLibraryName(name);
        if (OnDemand.loader().getResource(resource) == null) {
            throw new IOException("there is no build of it for " + platform());
        }
        try (BundledLibrary library = BundledLibrary.unpack(resource, OnDemand.loader())) {
            if (Platform.isLinux()) {
                // The loader would take one copy for the other, as they have one name.
                String bytes = Files.readString(library.file(), ISO_8859_1);
                Files.writeString(library.file(), bytes.replace(SHARED_NAME, OWN_NAME), ISO_8859_1);
            }
            return library.load(functions);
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
