package io.renderfarm.server.worker.storage;

import io.renderfarm.api.Cause;
import io.renderfarm.api.internal.BoundedCache;
import io.renderfarm.api.internal.text.Variables;
import io.renderfarm.api.wire.Checksums;
import io.renderfarm.api.wire.Payload;
import io.renderfarm.api.wire.RemotePicture;
import io.renderfarm.api.wire.RenderException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** Fetches the pictures that a scene names by URL into the asset cache, each once for all of a session's frames. */
final class RemotePictures {
    private static final int REMEMBERED = 10_000;

    private record Key(Uploads session, RemotePicture picture) {}

    private final Spool spool;
    private final AssetCache assets;
    private final UrlFetcher fetcher;

    /** Empty for an optional picture that the server does not have. */
    private final BoundedCache<Key, Optional<String>> hashes = new BoundedCache<>(REMEMBERED);

    RemotePictures(Spool spool, AssetCache assets, UrlFetcher fetcher) {
        this.spool = spool;
        this.assets = assets;
        this.fetcher = fetcher;
    }

    /** The same frame, with those pictures among its assets. */
    Payload.SceneFrame fetchFor(Payload.SceneFrame frame, Uploads session)
            throws RenderException, InterruptedException {
        Map<String, String> all = new HashMap<>(frame.assets());
        for (Map.Entry<String, RemotePicture> named : frame.remote().entrySet()) {
            Key key = new Key(session, named.getValue());
            Optional<String> hash = hashes.get(key, () -> fetch(key.picture));
            if (hash.isPresent() && !assets.has(hash.get())) {
                hash = fetch(key.picture);
                hashes.put(key, hash);
            }
            hash.ifPresent(content -> all.put(named.getKey(), content));
        }
        return new Payload.SceneFrame(frame.scene(), frame.frame(), all, Map.of());
    }

    private Optional<String> fetch(RemotePicture picture) throws RenderException, InterruptedException {
        String subject = Variables.blame(picture.asset().name()) + picture.url() + ": ";
        try {
            return Optional.of(download(picture.url()));
        } catch (IOException e) {
            throw new RenderException(Cause.WORKER_FAULT, subject + e.getMessage());
        } catch (RenderException e) {
            // A server that is down says nothing of whether there is a picture, so no stand-in is drawn for that.
            if (picture.asset().optional() && UrlFetcher.saysAbsent(e)) {
                return Optional.empty();
            }
            throw new RenderException(e.kind(), subject + e.reason());
        }
    }

    private String download(String url) throws IOException, RenderException, InterruptedException {
        Path file = spool.newFile();
        try {
            fetcher.fetch(url, file);
            if (Files.size(file) > Runtime.getRuntime().maxMemory() / 4) {
                throw new RenderException(Cause.TOO_LARGE, "it needs more than a quarter of this worker's heap");
            }
            String hash = Checksums.hash(Files.readAllBytes(file));
            assets.keep(hash, file);
            return hash;
        } catch (Exception e) {
            Spool.delete(file);
            throw e;
        }
    }
}
