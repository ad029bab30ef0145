package io.renderfarm.server.imaging.codec;

import io.renderfarm.api.Cause;
import io.renderfarm.api.wire.RenderException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Native code that gets no memory fails just as it does on a damaged file. But the lack is the worker's. */
public final class MemoryShortage {
    /** How libjpeg, libpng, libtiff, libwebp, libheif, its codecs, libvips and the C library put it. */
    private static final List<String> WORDS = List.of(
            "insufficient memory",
            "out of memory",
            "not enough memory",
            "memory allocation",
            "cannot allocate",
            "failed to allocate",
            "no space for",
            "bad_alloc");

    private MemoryShortage() {}

    public static boolean isMeantBy(String message) {
        return WORDS.stream().anyMatch(message.toLowerCase(Locale.ROOT)::contains);
    }

    /** UNSUPPORTED, so that another worker gets its turn. */
    public static RenderException refusal() {
        String limit = limits();
        return new RenderException(
                Cause.UNSUPPORTED,
                "the worker ran out of memory outside the Java heap" + limit
                        + (limit.isEmpty() ? "; give it more" : "; raise that limit")
                        + ", or lower its --memory so that it runs fewer pictures at once");
    }

    /** For a task that outgrew its estimate. Others may have been the cause, so the same worker may try again. */
    public static RenderException ofJava(OutOfMemoryError error) {
        return new RenderException(
                Cause.WORKER_FAULT,
                "the worker ran out of memory (" + error.getMessage()
                        + "); -Xmx in RENDERFARM_JAVA_OPTS raises its heap of "
                        + Runtime.getRuntime().maxMemory() / 1_000_000 + " MB" + limits());
    }

    /** Words such as " under 'ulimit -d 524288'", or none if the process has no limit or the system does not tell. */
    public static String limits() {
        return limit("Max data size", "-d") + limit("Max address space", "-v");
    }

    private static String limit(String name, String flag) {
        try (Stream<String> lines = Files.lines(Path.of("/proc/self/limits"))) {
            return lines.filter(line -> line.startsWith(name))
                    .map(line -> line.substring(name.length()).strip().split(" ", 2)[0])
                    .filter(bytes -> bytes.matches("\\d{1,18}"))
                    .map(bytes -> " under 'ulimit " + flag + " " + Long.parseLong(bytes) / 1024 + "'")
                    .findFirst()
                    .orElse("");
        } catch (IOException e) {
            return "";
        }
    }
}
