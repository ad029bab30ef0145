package io.renderfarm.api.wire;

import io.renderfarm.api.internal.text.Secrets;
import java.io.Serializable;
import java.util.List;
import java.util.Map;

/** How a source reaches a worker. Checksums are those of {@link Checksums}. */
public sealed interface Payload extends Serializable {
    /** Has a method for each kind, so that a new kind does not compile until it is handled. */
    interface Visitor<T, E extends Exception> {
        T inline(Inline inline) throws E, RenderException, InterruptedException;

        T uploaded(Uploaded uploaded) throws E, RenderException, InterruptedException;

        T sharedFile(SharedFile file) throws E, RenderException, InterruptedException;

        T url(Url url) throws E, RenderException, InterruptedException;

        T sceneFrame(SceneFrame frame) throws E, RenderException, InterruptedException;

        T blendFrame(BlendFrame frame) throws E, RenderException, InterruptedException;
    }

    <T, E extends Exception> T accept(Visitor<T, E> visitor) throws E, RenderException, InterruptedException;

    /** The URLs that the worker must fetch before the task can have a slot. */
    List<String> downloads();

    /** A small file, carried in the task. */
    record Inline(byte[] bytes, long checksum) implements Payload {
        public static Inline of(byte[] bytes) {
            return new Inline(bytes, Checksums.of(bytes));
        }

        @Override
        public <T, E extends Exception> T accept(Visitor<T, E> visitor)
                throws E, RenderException, InterruptedException {
            return visitor.inline(this);
        }

        @Override
        public List<String> downloads() {
            return List.of();
        }
    }

    /** A file sent ahead in chunks. */
    record Uploaded(long upload, long size, long checksum) implements Payload {
        @Override
        public <T, E extends Exception> T accept(Visitor<T, E> visitor)
                throws E, RenderException, InterruptedException {
            return visitor.uploaded(this);
        }

        @Override
        public List<String> downloads() {
            return List.of();
        }
    }

    /** An absolute path, which must lie under a root that the worker shares. */
    record SharedFile(String path) implements Payload {
        @Override
        public <T, E extends Exception> T accept(Visitor<T, E> visitor)
                throws E, RenderException, InterruptedException {
            return visitor.sharedFile(this);
        }

        @Override
        public List<String> downloads() {
            return List.of();
        }
    }

    /**
     * A URL, which must lie under a prefix that the worker allows.
     *
     * @param validMillis for how long from its arrival a URL that the client signed may be asked for; 0 for any other
     */
    record Url(String url, UrlAccess access, long validMillis) implements Payload {
        public Url(String url) {
            this(url, UrlAccess.DEFAULT, 0);
        }

        @Override
        public <T, E extends Exception> T accept(Visitor<T, E> visitor)
                throws E, RenderException, InterruptedException {
            return visitor.url(this);
        }

        @Override
        public List<String> downloads() {
            return List.of(url);
        }

        @Override
        public String toString() {
            return Secrets.hide(url);
        }
    }

    /**
     * A frame of a scene, counted from 1.
     *
     * @param scene the content hash of the scene's text in UTF-8
     * @param assets content hashes by file name as the scene writes it, after its variables are filled in
     * @param remote the pictures that are still to be fetched, by the same names
     */
    record SceneFrame(
            String scene, int frame, Map<String, String> assets, Map<String, RemotePicture> remote, UrlAccess access)
            implements Payload {
        public SceneFrame(String scene, int frame, Map<String, String> assets, Map<String, RemotePicture> remote) {
            this(scene, frame, assets, remote, UrlAccess.DEFAULT);
        }

        public SceneFrame {
            assets = Map.copyOf(assets);
            remote = Map.copyOf(remote);
        }

        @Override
        public <T, E extends Exception> T accept(Visitor<T, E> visitor)
                throws E, RenderException, InterruptedException {
            return visitor.sceneFrame(this);
        }

        @Override
        public List<String> downloads() {
            return remote.values().stream().map(RemotePicture::url).toList();
        }
    }

    /**
     * A frame of a .blend file. It takes all of a worker's slots.
     *
     * @param packingList the content hash of the asset that lists the file and all that it needs
     */
    record BlendFrame(String packingList, int frame) implements Payload {
        @Override
        public <T, E extends Exception> T accept(Visitor<T, E> visitor)
                throws E, RenderException, InterruptedException {
            return visitor.blendFrame(this);
        }

        @Override
        public List<String> downloads() {
            return List.of();
        }
    }
}
