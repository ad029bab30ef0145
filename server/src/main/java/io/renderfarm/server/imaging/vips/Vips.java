package io.renderfarm.server.imaging.vips;

import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.server.imaging.natives.Jna;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.slf4j.LoggerFactory;

/** libvips, loaded and set up for one picture in each slot. */
final class Vips {
    private static final int WARNINGS_AND_LESS = 0xf0;
    private static final int RTLD_LAZY = 1;
    private static final int CRITICAL = 0x08;
    private static final int WARNING = 0x10;
    private static final ThreadLocal<int[]> WARNINGS = ThreadLocal.withInitial(() -> new int[1]);

    /** Static because native code calls it for as long as the process lives. It also keeps warnings off the terminal. */
    private static final LibVips.LogHandler HANDLER = (domain, level, message, data) -> {
        if ((level & WARNING) != 0) {
            WARNINGS.get()[0]++;
            LoggerFactory.getLogger(Vips.class).debug("libvips warns: {}", message.strip());
        }
    };

    private static final Map<String, Vips> LOADED = new HashMap<>();

    private static volatile boolean tried;

    final LibVips lib;
    final HeifCodecs heif = new HeifCodecs(this);
    private final int minor;

    private Vips(LibVips lib) throws IOException {
        this.lib = lib;
        minor = lib.vips_version(1);
        if (lib.vips_version(0) != 8 || minor < 14) {
            throw new OldLibvipsException(version());
        } else if (lib.vips_init("renderfarm") != 0) {
            throw new IOException("libvips did not start: " + takeErrors());
        }
        lib.g_log_set_handler("VIPS", WARNINGS_AND_LESS, HANDLER, null);
        // A PDF whose page has no area makes these complain before the load fails.
        for (String domain : List.of("GLib-GObject", "Poppler")) {
            lib.g_log_set_handler(domain, CRITICAL | WARNINGS_AND_LESS, HANDLER, null);
        }
        // The cache would keep operations alive that point into memory which is freed by then.
        lib.vips_cache_set_max(0);
        lib.vips_concurrency_set(1);
    }

    /**
     * Loads the library at a path, or for an empty one from where systems keep it.
     *
     * @throws IOException with the reason for users
     */
    static synchronized Vips load(String path) throws IOException {
        tried = true;
        Vips vips = LOADED.get(path);
        if (vips == null) {
            vips = new Vips(link(path));
            LOADED.put(path, vips);
        }
        return vips;
    }

    static boolean wasTried() {
        return tried;
    }

    private static LibVips link(String path) throws IOException {
        Jna.prepare();
        try {
            if (!Platform.is64Bit() || Native.SIZE_T_SIZE != Long.BYTES) {
                throw new IOException("libvips is used only with a 64-bit Java");
            }
        } catch (LinkageError e) {
            throw new IOException("libvips cannot be reached, as JNA did not start (" + e.getMessage() + ")", e);
        }
        List<String> usual = Platform.isMac()
                ? List.of(
                        "/opt/homebrew/lib/libvips.42.dylib",
                        "/usr/local/lib/libvips.42.dylib",
                        "/opt/local/lib/libvips.42.dylib")
                : List.of("libvips.so.42");
        // Opened globally, the libraries that it needs would take over from others of the same name in this process.
        Map<String, Integer> options = Platform.isLinux() ? Map.of(Library.OPTION_OPEN_FLAGS, RTLD_LAZY) : Map.of();
        List<LinkageError> errors = new ArrayList<>();
        for (String name : path.isEmpty() ? usual : List.of(path)) {
            try {
                return Native.load(name, LibVips.class, options);
            } catch (LinkageError e) {
                errors.add(e);
            }
        }
        IOException failure = new IOException(
                path.isEmpty() && DeferredVips.isInstalled()
                        ? "libvips is installed but does not load (" + whyNot(errors.get(0)) + ")"
                        : "libvips was not found" + (path.isEmpty() ? "" : " at " + path));
        errors.forEach(failure::addSuppressed);
        throw failure;
    }

    /** The words of the system's loader. JNA puts them between a heading and its other attempts. */
    private static String whyNot(LinkageError error) {
        return Reasons.of(error)
                .lines()
                .filter(line -> !line.endsWith(":"))
                .findFirst()
                .orElse(error.toString());
    }

    String version() {
        return lib.vips_version(0) + "." + minor + "." + lib.vips_version(2);
    }

    boolean has(String operation) {
        return lib.vips_type_find("VipsOperation", operation) != 0;
    }

    boolean isAtLeast(int minorVersion) {
        return minor >= minorVersion;
    }

    /** The option and value with which a saver writes no metadata. */
    List<Object> noMetadata() {
        return minor >= 15 ? List.of("keep", 0) : List.of("strip", 1);
    }

    /** How many warnings libvips has given on this thread. */
    static int warnings() {
        return WARNINGS.get()[0];
    }

    /** Empties the error buffer. All threads share it, so the text may be about another picture: it is for logs only. */
    String takeErrors() {
        Pointer copy = lib.vips_error_buffer_copy();
        try {
            return copy.getString(0).strip();
        } finally {
            lib.g_free(copy);
        }
    }
}
