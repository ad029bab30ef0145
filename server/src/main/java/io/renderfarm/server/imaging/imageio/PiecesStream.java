package io.renderfarm.server.imaging.imageio;

import io.renderfarm.api.Format;
import io.renderfarm.server.imaging.container.PictureFile;
import java.io.EOFException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.List;
import javax.imageio.stream.ImageInputStreamImpl;

/** A file's pieces as one stream, with no copy and no cache file. It fails once its thread is interrupted. */
final class PiecesStream extends ImageInputStreamImpl {
    private final List<ByteBuffer> pieces;
    private final long length;
    private final byte[] one = new byte[1];

    /**
     * The WebP reader takes the end of a file for zeros, and may go on for minutes. In a sound file it meets the end only
     * a few times for each pixel, when the last ones take no bits.
     */
    private long readsLeftAtEnd;

    PiecesStream(PictureFile file) {
        pieces = file.stream();
        long actual = pieces.stream().mapToLong(ByteBuffer::limit).sum();
        boolean guarded = file.format() == Format.TIFF || file.format() == Format.WEBP;
        length = guarded ? Math.max(actual, file.header().orElseThrow().sampleBytes() / 64) : actual;
        readsLeftAtEnd = 10_000
                + 16 * file.header().map(header -> header.stored().pixels()).orElse(0L);
    }

    /**
     * Overstated for TwelveMonkeys, which takes a file that packs over 512 to 1, as a scanned page does, for an attack.
     * The worker's limits have been applied by now.
     */
    @Override
    public long length() {
        return length;
    }

    @Override
    public int read() throws IOException {
        return read(one, 0, 1) < 0 ? -1 : one[0] & 255;
    }

    /** Fills as much as there is: ImageIO takes a short read of a number for the end of the file. */
    @Override
    public int read(byte[] into, int offset, int wanted) throws IOException {
        if (Thread.currentThread().isInterrupted()) {
            throw new InterruptedIOException();
        }
        bitOffset = 0;
        int done = 0;
        long start = 0;
        for (int i = 0; i < pieces.size() && done < wanted; i++) {
            ByteBuffer piece = pieces.get(i);
            int count = (int) Math.max(0, Math.min(wanted - done, start + piece.limit() - streamPos));
            if (count > 0) {
                piece.get((int) (streamPos - start), into, offset + done, count);
                done += count;
                streamPos += count;
            }
            start += piece.limit();
        }
        if (done > 0 || wanted == 0) {
            return done;
        } else if (--readsLeftAtEnd < 0) {
            throw new UncheckedIOException(new EOFException());
        }
        return -1;
    }
}
