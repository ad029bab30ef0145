package io.renderfarm.api.internal.spi;

import io.renderfarm.api.Engine;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a worker renders, embedded or not.
 *
 * @param name null for one made from the host's name
 * @param engine {@code JAVA} leaves libvips unloaded
 * @param memoryBytes what running tasks may use together; 0 for a share of the machine's memory
 * @param plugins jars, or folders of jars, with filters
 * @param shares the roots under which clients may name paths; an embedded worker needs none
 * @param allowedUrls the prefixes under which it fetches; an embedded worker needs none
 * @param allowedUploads the same for uploading results
 * @param cacheBytes how much of its disk the assets that clients send may take
 * @param blender null unless it renders .blend files
 */
public record WorkerSettings(
        @Nullable String name,
        int slots,
        Engine engine,
        Limits limits,
        long memoryBytes,
        List<Path> plugins,
        List<Path> shares,
        List<String> allowedUrls,
        List<String> allowedUploads,
        long cacheBytes,
        @Nullable BlenderSettings blender) {
    public static final long USUAL_CACHE_BYTES = 2L << 30;

    public WorkerSettings {
        plugins = List.copyOf(plugins);
        shares = List.copyOf(shares);
        allowedUrls = List.copyOf(allowedUrls);
        allowedUploads = List.copyOf(allowedUploads);
    }

    /** For a worker in its client's process, which needs no name and no leave. */
    public static WorkerSettings embedded(
            int slots, Engine engine, Limits limits, long memoryBytes, List<Path> plugins) {
        return new WorkerSettings(
                null,
                slots,
                engine,
                limits,
                memoryBytes,
                plugins,
                List.of(),
                List.of(),
                List.of(),
                USUAL_CACHE_BYTES,
                null);
    }

    public WorkerSettings with(BlenderSettings itsBlender) {
        return new WorkerSettings(
                name,
                slots,
                engine,
                limits,
                memoryBytes,
                plugins,
                shares,
                allowedUrls,
                allowedUploads,
                cacheBytes,
                itsBlender);
    }
}
