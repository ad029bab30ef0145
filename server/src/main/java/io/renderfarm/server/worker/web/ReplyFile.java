package io.renderfarm.server.worker.web;

import io.renderfarm.api.Cause;
import io.renderfarm.api.wire.RenderException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PushbackInputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.zip.GZIPInputStream;

/** Saves a reply's body, unpacked, as far as the size cap and the room on the worker allow. */
record ReplyFile(Path file, long maxBytes, Web.Room room) {
    private static final int BUFFER_BYTES = 1 << 15;
    private static final byte[] GZIP = {0x1f, (byte) 0x8b};

    /**
     * Replaces the file.
     *
     * @throws IOException if the connection failed
     * @throws UncheckedIOException if the file cannot be written
     */
    void save(Transport.Reply reply, Watch watch) throws IOException, RenderException, InterruptedException {
        if (reply.header("Content-Type").toLowerCase(Locale.ROOT).startsWith("multipart/x-mixed-replace")) {
            throw new RenderException(Cause.BAD_INPUT, "the reply is a stream of pictures that never ends");
        }
        long held = hold(Math.max(0, reply.length()), watch);
        try (InputStream in = unpacked(reply);
                OutputStream out = create()) {
            byte[] buffer = new byte[BUFFER_BYTES];
            long size = 0;
            for (int count; (count = in.read(buffer)) >= 0; ) {
                size += count;
                held = size > held ? hold(size, watch) : held;
                write(out, buffer, count);
            }
        } catch (IOException e) {
            room.broken();
            throw e;
        }
    }

    private long hold(long bytes, Watch watch) throws RenderException, InterruptedException {
        if (bytes > maxBytes) {
            throw new RenderException(
                    Cause.TOO_LARGE, "the download is over the limit of " + maxBytes + " bytes (--max-bytes)");
        }
        watch.pause();
        room.hold(bytes);
        watch.resume();
        return bytes;
    }

    /** Some servers say gzip of a body that is not, so its first bytes decide. */
    private static InputStream unpacked(Transport.Reply reply) throws IOException {
        if (!reply.header("Content-Encoding").toLowerCase(Locale.ROOT).contains("gzip")) {
            return reply.body();
        }
        PushbackInputStream body = new PushbackInputStream(reply.body(), GZIP.length) {
            /** Otherwise GZIPInputStream ends at a member whose successor has not yet arrived. */
            @Override
            public int available() {
                return 1;
            }
        };
        byte[] start = body.readNBytes(GZIP.length);
        body.unread(start);
        return Arrays.equals(start, GZIP) ? new GZIPInputStream(body, BUFFER_BYTES) : body;
    }

    private OutputStream create() {
        try {
            return Files.newOutputStream(file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void write(OutputStream out, byte[] buffer, int count) {
        try {
            out.write(buffer, 0, count);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
