package io.renderfarm.server.imaging;

import io.renderfarm.api.wire.Payload;
import java.io.Serializable;
import java.net.URI;
import java.nio.file.Path;

/** A source that has arrived. */
public sealed interface RenderInput extends Serializable {
    record File(Path path) implements RenderInput {
        /** A path cannot be serialized for a sandbox. Its URI can, and keeps a name that is in no known encoding. */
        private Object writeReplace() {
            return new FileUri(path.toUri());
        }

        private record FileUri(URI uri) implements Serializable {
            private Object readResolve() {
                return new File(Path.of(uri));
            }
        }
    }

    record Bytes(byte[] bytes) implements RenderInput {}

    /** A frame of the scene whose text is the asset with hash {@code scene}. */
    record Frame(Payload.SceneFrame frame) implements RenderInput {}
}
