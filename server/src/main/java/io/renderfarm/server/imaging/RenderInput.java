package io.renderfarm.server.imaging;

import io.renderfarm.api.wire.Payload;
import io.renderfarm.api.wire.RenderException;
import java.io.Serializable;
import java.net.URI;
import java.nio.file.Path;

/** A source that has arrived. */
public sealed interface RenderInput extends Serializable {
    /** Has a method for each kind, so that a new kind does not compile until it is handled. */
    interface Visitor<T> {
        T file(Path path) throws RenderException, InterruptedException;

        T bytes(byte[] bytes) throws RenderException, InterruptedException;

        T frame(Payload.SceneFrame frame) throws RenderException, InterruptedException;
    }

    <T> T accept(Visitor<T> visitor) throws RenderException, InterruptedException;

    record File(Path path) implements RenderInput {
        @Override
        public <T> T accept(Visitor<T> visitor) throws RenderException, InterruptedException {
            return visitor.file(path);
        }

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

    record Bytes(byte[] bytes) implements RenderInput {
        @Override
        public <T> T accept(Visitor<T> visitor) throws RenderException, InterruptedException {
            return visitor.bytes(bytes);
        }
    }

    /** A frame of the scene whose text is the asset with hash {@code scene}. */
    record Frame(Payload.SceneFrame frame) implements RenderInput {
        @Override
        public <T> T accept(Visitor<T> visitor) throws RenderException, InterruptedException {
            return visitor.frame(frame);
        }
    }
}
