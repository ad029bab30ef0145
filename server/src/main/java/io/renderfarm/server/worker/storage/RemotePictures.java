package io.renderfarm.server.worker.storage;

import io.renderfarm.api.Cause;
import io.renderfarm.api.internal.BoundedCache;
import io.renderfarm.api.internal.text.Variables;
import io.renderfarm.api.wire.Checksums;
import io.renderfarm.api.wire.Payload;
import io.renderfarm.api.wire.RemotePicture;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.worker.web.Web;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongConsumer;

/** Fetches the pictures that a scene names by URL into the asset cache, each once for all of a session's frames. */
final class RemotePictures {
    private static final int REMEMBERED = 10_000;

    private record Key(Object job, RemotePicture picture) {}

    private final Spool spool;
    private final AssetCache assets;
    private final Web web;

    /** Empty for an optional picture that the server does not have. */
    private final BoundedCache<Key, Optional<String>> hashes = new BoundedCache<>(REMEMBERED);

    RemotePictures(Spool spool, AssetCache assets, Web web) {
        this.spool = spool;
        this.assets = assets;
        this.web = web;
    }

    /**
     * The same frame, with those pictures among its assets. They do not wait for room on the worker, as other frames
     * may be waiting for them; {@code onFetched} is told their size afterwards.
     */
    Payload.SceneFrame fetchFor(Payload.SceneFrame frame, Web.Terms terms, LongConsumer onFetched)
            throws RenderException, InterruptedException {
        Map<String, String> all = new HashMap<>(frame.assets());
        AtomicLong fetched = new AtomicLong();
        for (Map.Entry<String, RemotePicture> named : frame.remote().entrySet()) {
            Key key = new Key(terms.job(), named.getValue());
            Optional<String> hash = hashes.get(key, () -> fetch(key.picture, terms, fetched));
            if (hash.isPresent() && !assets.has(hash.get())) {
                hash = fetch(key.picture, terms, fetched);
                hashes.put(key, hash);
            }
            hash.ifPresent(content -> all.put(named.getKey(), content));
        }
        onFetched.accept(fetched.get());
        return new Payload.SceneFrame(frame.scene(), frame.frame(), all, Map.of());
    }

    private Optional<String> fetch(RemotePicture picture, Web.Terms terms, AtomicLong fetched)
            throws RenderException, InterruptedException {
        String subject = Variables.blame(picture.asset().name()) + picture.url() + ": ";
        try {
            return Optional.of(download(picture.url(), terms, fetched));
        } catch (IOException e) {
            throw new RenderException(Cause.WORKER_FAULT, subject + e.getMessage());
        } catch (RenderException e) {
            // A server that is down says nothing of whether there is a picture, so no stand-in is drawn for that.
            if (picture.asset().optional() && (Web.answered(e, 404) || Web.answered(e, 410))) {
                return Optional.empty();
            }
            throw e.prefixed(subject);
        }
    }

    private String download(String url, Web.Terms terms, AtomicLong fetched)
            throws IOException, RenderException, InterruptedException {
        Path file = spool.newFile();
        try {
            web.get(url, terms, file, bytes -> {});
            fetched.addAndGet(Files.size(file));
            if (Files.size(file) > Runtime.getRuntime().maxMemory() / 4) {
                throw new RenderException(Cause.TOO_LARGE, "it needs more than a quarter of this worker's heap");
            }
            // Hashing reads a picture whole, and many come at once.
            synchronized (this) {
                String hash = Checksums.hash(Files.readAllBytes(file));
                assets.keep(hash, file);
                return hash;
            }
        } catch (Exception e) {
            Spool.delete(file);
            throw e;
        }
    }
}
