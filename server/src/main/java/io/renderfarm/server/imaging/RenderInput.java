package io.renderfarm.server.imaging;

import io.renderfarm.api.wire.Payload;
import java.nio.file.Path;

/** A source that has arrived. */
public sealed interface RenderInput {
    record File(Path path) implements RenderInput {}

    record Bytes(byte[] bytes) implements RenderInput {}

    /** A frame of the scene whose text is the asset with hash {@code scene}. */
    record Frame(Payload.SceneFrame frame) implements RenderInput {}
}
