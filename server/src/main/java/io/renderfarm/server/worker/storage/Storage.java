package io.renderfarm.server.worker.storage;

import io.renderfarm.api.internal.spi.Limits;
import java.nio.file.Path;
import java.time.Duration;

/** A worker's ways to files, put together. */
public record Storage(Spool spool, AssetCache assets, SharedRoots roots, Payloads sources) {
    private static final long ASSET_BYTES = 2L << 30;
    private static final Duration URL_TIMEOUT = Duration.ofSeconds(30);

    public static Storage of(SharedRoots roots, AllowedUrls urls, Limits limits) {
        Spool spool = new Spool(Path.of(System.getProperty("java.io.tmpdir")));
        UrlFetcher fetcher = new UrlFetcher(urls, limits.bytes(), URL_TIMEOUT, Thread::sleep);
        AssetCache assets = new AssetCache(ASSET_BYTES);
        return new Storage(spool, assets, roots, new Payloads(spool, roots, fetcher, assets));
    }
}
