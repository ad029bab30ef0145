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
import java.util.function.LongConsumer;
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
        return !payload.downloads().isEmpty();
    }

    /** Fetches a source that {@link #needsDownload}. {@code session} stands for the job. */
    public Downloaded download(Attempt request, Uploads session, HeldBytes room)
            throws RenderException, InterruptedException {
        String first = request.source().downloads().get(0);
        HeldBytes.Share share =
                room.open(WebAddress.parse(first).map(WebAddress::origin).orElse(""));
        try {
            return new Downloaded(new Opener(request, session, share, share::settle).open(), share);
        } catch (RenderException | InterruptedException | RuntimeException | Error e) {
            share.close();
            throw e;
        }
    }

    /** Opens a source that needs no download. */
    public Opened open(Attempt request, Uploads session) throws RenderException, InterruptedException {
        return new Opener(request, session, bytes -> {}, bytes -> {}).open();
    }

    /** Opens one attempt's source, whatever its kind. */
    private final class Opener implements Payload.Visitor<Opened, IOException> {
        private final Attempt request;
        private final Uploads session;
        private final Web.Room room;
        private final LongConsumer onFetched;

        /** {@code onFetched} is told how many bytes came from the web, once they all have. */
        Opener(Attempt request, Uploads session, Web.Room room, LongConsumer onFetched) {
            this.request = request;
            this.session = session;
            this.room = room;
            this.onFetched = onFetched;
        }

        Opened open() throws RenderException, InterruptedException {
            try {
                return request.source().accept(this);
            } catch (IOException e) {
                throw new RenderException(Cause.WORKER_FAULT, spool.explain(e));
            }
        }

        @Override
        public Opened inline(Payload.Inline inline) throws RenderException {
            verify(Checksums.of(inline.bytes()) == inline.checksum());
            return new Opened(new RenderInput.Bytes(inline.bytes()), inline.bytes().length, null);
        }

        @Override
        public Opened uploaded(Payload.Uploaded uploaded) throws IOException, RenderException, InterruptedException {
            Path file = session.take(uploaded.upload());
            verify(file != null);
            return copy(
                    requireNonNull(file),
                    copy -> verify(Files.size(copy) == uploaded.size() && checksum(copy) == uploaded.checksum()));
        }

        @Override
        public Opened sharedFile(Payload.SharedFile shared) throws RenderException {
            try {
                Path file = roots.readable(shared.path());
                return new Opened(new RenderInput.File(file), Files.size(file), null);
            } catch (IOException e) {
                throw new RenderException(Cause.WORKER_FAULT, Reasons.of(e));
            }
        }

        @Override
        public Opened url(Payload.Url url) throws IOException, RenderException, InterruptedException {
            Web.Terms terms = terms(url.access(), url.validMillis() > 0);
            Opened source = copy(spool.newFile(), copy -> web.get(url.url(), terms, copy, room));
            onFetched.accept(source.size());
            return source;
        }

        @Override
        public Opened sceneFrame(Payload.SceneFrame frame) throws RenderException, InterruptedException {
            Payload.SceneFrame whole = pictures.fetchFor(frame, terms(frame.access(), false), onFetched);
            return new Opened(new RenderInput.Frame(whole), 0, null);
        }

        @Override
        public Opened blendFrame(Payload.BlendFrame frame) {
            throw new IllegalArgumentException("only Blender opens a .blend file");
        }

        private Web.Terms terms(UrlAccess access, boolean signed) {
            long rank = ((long) request.id() << Integer.SIZE) | (request.attempt() & 0xffffffffL);
            return new Web.Terms(session, rank, access, Duration.ofMillis(request.deadlineMillis()), signed);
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
