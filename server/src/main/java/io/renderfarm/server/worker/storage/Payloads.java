package io.renderfarm.server.worker.storage;

import static java.util.Objects.requireNonNull;

import io.renderfarm.api.Cause;
import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.api.internal.text.WebAddress;
import io.renderfarm.api.wire.Attempt;
import io.renderfarm.api.wire.Checksums;
import io.renderfarm.api.wire.Payload;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.api.wire.UrlAccess;
import io.renderfarm.server.imaging.RenderInput;
import io.renderfarm.server.worker.web.Web;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import org.jspecify.annotations.Nullable;

/** Turns a task's payload into something that can be rendered. */
public final class Payloads {
    private final Spool spool;
    private final SharedRoots roots;
    private final Web web;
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

    /** A source that came from the web and waits for a slot. It must be opened or discarded, once. */
    public record Downloaded(Opened source, HeldBytes.Share share) {

        /** Gives it to a slot, which makes room for the next download. */
        public Opened open() {
            share.close();
            return source;
        }

        public void discard() {
            open().close();
        }
    }

    Payloads(Spool spool, SharedRoots roots, Web web, AssetCache assets) {
        pictures = new RemotePictures(spool, assets, web);
        this.spool = spool;
        this.roots = roots;
        this.web = web;
    }

    public static boolean needsDownload(Payload payload) {
        return payload instanceof Payload.Url
                || (payload instanceof Payload.SceneFrame frame
                        && !frame.remote().isEmpty());
    }

    /** Fetches a source that {@link #needsDownload}. {@code session} stands for the job. */
    public Downloaded download(Attempt request, Uploads session, HeldBytes room)
            throws RenderException, InterruptedException {
        Payload payload = request.source();
        String first = payload instanceof Payload.Url url
                ? url.url()
                : ((Payload.SceneFrame) payload)
                        .remote()
                        .values()
                        .iterator()
                        .next()
                        .url();
        HeldBytes.Share share =
                room.open(WebAddress.parse(first).map(WebAddress::origin).orElse(""));
        try {
            if (payload instanceof Payload.Url url) {
                Web.Terms terms = terms(request, session, url.access(), url.validMillis() > 0);
                Opened source = copy(spool.newFile(), copy -> web.get(url.url(), terms, copy, share));
                share.settle(source.size());
                return new Downloaded(source, share);
            }
            Payload.SceneFrame frame = (Payload.SceneFrame) payload;
            Payload.SceneFrame whole = pictures.fetchFor(frame, terms(request, session, frame.access(), false), share);
            return new Downloaded(new Opened(new RenderInput.Frame(whole), 0, null), share);
        } catch (IOException e) {
            share.close();
            throw new RenderException(Cause.WORKER_FAULT, spool.explain(e));
        } catch (RenderException | InterruptedException | RuntimeException | Error e) {
            share.close();
            throw e;
        }
    }

    private static Web.Terms terms(Attempt request, Uploads session, UrlAccess access, boolean signed) {
        long rank = ((long) request.id() << Integer.SIZE) | (request.attempt() & 0xffffffffL);
        return new Web.Terms(session, rank, access, Duration.ofMillis(request.deadlineMillis()), signed);
    }

    /** Opens a source that needs no download. */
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
            } else if (payload instanceof Payload.SharedFile shared) {
                Path file = roots.readable(shared.path());
                return new Opened(new RenderInput.File(file), Files.size(file), null);
            }
            return new Opened(new RenderInput.Frame((Payload.SceneFrame) payload), 0, null);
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
