package io.renderfarm.server.worker.storage;

import static java.util.Objects.requireNonNull;

import io.renderfarm.api.Cause;
import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.api.wire.Checksums;
import io.renderfarm.api.wire.Payload;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.RenderInput;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import org.jspecify.annotations.Nullable;

/** Turns a task's payload into something that can be rendered. */
public final class Payloads {
    private final Spool spool;
    private final SharedRoots roots;
    private final UrlFetcher fetcher;
    private final RemotePictures pictures;

    /**
     * A source at hand. Closing it deletes the worker's copy, if there is one.
     *
     * @param size in bytes; 0 for a scene
     */
    public record Opened(
            RenderInput input, long size, @Nullable Path copy) implements AutoCloseable {
        @Override
        public void close() {
            if (copy != null) {
                Spool.delete(copy);
            }
        }
    }

    Payloads(Spool spool, SharedRoots roots, UrlFetcher fetcher, AssetCache assets) {
        pictures = new RemotePictures(spool, assets, fetcher);
        this.spool = spool;
        this.roots = roots;
        this.fetcher = fetcher;
    }

    public Opened open(Payload payload, Uploads uploads) throws RenderException, InterruptedException {
        try {
            if (payload instanceof Payload.Inline inline) {
                verify(Checksums.of(inline.bytes()) == inline.checksum());
                return new Opened(new RenderInput.Bytes(inline.bytes()), inline.bytes().length, null);
            } else if (payload instanceof Payload.Uploaded uploaded) {
                Path file = uploads.take(uploaded.upload());
                verify(file != null);
                return copy(
                        requireNonNull(file),
                        copy -> verify(Files.size(copy) == uploaded.size() && checksum(copy) == uploaded.checksum()));
            } else if (payload instanceof Payload.Url url) {
                return copy(spool.newFile(), copy -> fetcher.fetch(url.url(), copy));
            } else if (payload instanceof Payload.SharedFile shared) {
                Path file = roots.readable(shared.path());
                return new Opened(new RenderInput.File(file), Files.size(file), null);
            }
            return new Opened(new RenderInput.Frame(pictures.fetchFor((Payload.SceneFrame) payload, uploads)), 0, null);
        } catch (IOException e) {
            throw new RenderException(
                    Cause.WORKER_FAULT, payload instanceof Payload.SharedFile ? Reasons.of(e) : spool.explain(e));
        }
    }

    private interface Preparation {
        void prepare(Path copy) throws IOException, RenderException, InterruptedException;
    }

    private static Opened copy(Path file, Preparation preparation)
            throws IOException, RenderException, InterruptedException {
        try {
            preparation.prepare(file);
            return new Opened(new RenderInput.File(file), Files.size(file), file);
        } catch (Exception e) {
            Spool.delete(file);
            throw e;
        }
    }

    private static long checksum(Path file) throws IOException {
        try (CheckedInputStream in = new CheckedInputStream(Files.newInputStream(file), new CRC32C())) {
            in.transferTo(OutputStream.nullOutputStream());
            return in.getChecksum().getValue();
        }
    }

    private static void verify(boolean intact) throws RenderException {
        if (!intact) {
            throw new RenderException(Cause.WORKER_FAULT, "the file was damaged on its way to the worker");
        }
    }
}
