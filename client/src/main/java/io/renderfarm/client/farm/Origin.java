package io.renderfarm.client.farm;

import io.renderfarm.api.wire.Checksums;
import io.renderfarm.api.wire.RemotePicture;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.client.asset.FoundAssets;
import io.renderfarm.client.blend.BlendProject;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;

/** Where a source's content is, on the client's side. */
public sealed interface Origin {
    /** Has a method for each kind, so that a new kind does not compile until it is handled. */
    interface Visitor<T, E extends Exception> {
        T file(File file) throws E, RenderException;

        T bytes(Bytes bytes) throws E, RenderException;

        T url(Url url) throws E, RenderException;

        T frame(Frame frame) throws E, RenderException;

        T blendFrame(BlendFrame frame) throws E, RenderException;
    }

    <T, E extends Exception> T accept(Visitor<T, E> visitor) throws E, RenderException;

    /** The URLs that a worker must fetch before it can render this. */
    List<String> downloads();

    record File(Path path) implements Origin {
        @Override
        public <T, E extends Exception> T accept(Visitor<T, E> visitor) throws E, RenderException {
            return visitor.file(this);
        }

        @Override
        public List<String> downloads() {
            return List.of();
        }
    }

    record Bytes(byte[] content) implements Origin {
        @Override
        public <T, E extends Exception> T accept(Visitor<T, E> visitor) throws E, RenderException {
            return visitor.bytes(this);
        }

        @Override
        public List<String> downloads() {
            return List.of();
        }
    }

    record Url(URI url) implements Origin {
        @Override
        public <T, E extends Exception> T accept(Visitor<T, E> visitor) throws E, RenderException {
            return visitor.url(this);
        }

        @Override
        public List<String> downloads() {
            return List.of(url.toString());
        }
    }

    /** A frame of the scene with this text. The maps of its assets must not be changed. */
    record Frame(Content scene, int frame, FoundAssets assets) implements Origin {
        @Override
        public <T, E extends Exception> T accept(Visitor<T, E> visitor) throws E, RenderException {
            return visitor.frame(this);
        }

        @Override
        public List<String> downloads() {
            return assets.remote().values().stream().map(RemotePicture::url).toList();
        }
    }

    record BlendFrame(BlendProject project, int frame) implements Origin {
        @Override
        public <T, E extends Exception> T accept(Visitor<T, E> visitor) throws E, RenderException {
            return visitor.blendFrame(this);
        }

        @Override
        public List<String> downloads() {
            return List.of();
        }
    }

    /** Bytes and their content hash. */
    record Content(byte[] bytes, String hash) {
        public static Content of(byte[] bytes) {
            return new Content(bytes, Checksums.hash(bytes));
        }
    }
}
