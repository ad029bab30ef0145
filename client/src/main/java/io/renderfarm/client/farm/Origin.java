package io.renderfarm.client.farm;

import io.renderfarm.api.wire.Checksums;
import io.renderfarm.client.asset.FoundAssets;
import java.net.URI;
import java.nio.file.Path;

/** Where a source's content is, on the client's side. */
public sealed interface Origin {
    record File(Path path) implements Origin {}

    record Bytes(byte[] content) implements Origin {}

    record Url(URI url) implements Origin {}

    /** A frame of the scene with this text; nobody changes its assets. */
    record Frame(Content scene, int frame, FoundAssets assets) implements Origin {}

    /** Bytes and their content hash. */
    record Content(byte[] bytes, String hash) {
        public static Content of(byte[] bytes) {
            return new Content(bytes, Checksums.hash(bytes));
        }
    }
}
