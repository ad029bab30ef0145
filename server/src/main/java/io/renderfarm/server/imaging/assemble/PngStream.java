package io.renderfarm.server.imaging.assemble;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.renderfarm.server.imaging.picture.Picture;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.zip.CRC32;
import java.util.zip.DeflaterOutputStream;

/** Writes an RGBA PNG a band of rows at a time, where ImageIO would want the whole picture. */
final class PngStream implements Closeable {
    private static final long SIGNATURE = 0x89504e470d0a1a0aL;
    private static final int CHUNK_BYTES = 1 << 16;
    private static final byte RGBA = 6;
    private static final byte FILTER_SUB = 1;

    private final DataOutputStream out;
    private final ByteArrayOutputStream compressed = new ByteArrayOutputStream();
    private final DeflaterOutputStream deflater = new DeflaterOutputStream(compressed);

    PngStream(OutputStream stream, int width, int height) throws IOException {
        out = new DataOutputStream(stream);
        out.writeLong(SIGNATURE);
        chunk(
                "IHDR",
                ByteBuffer.allocate(13)
                        .putInt(width)
                        .putInt(height)
                        .put((byte) 8)
                        .put(RGBA)
                        .array());
    }

    void add(Picture band) throws IOException {
        ByteBuffer row = ByteBuffer.allocate(1 + 4 * band.width());
        byte[] bytes = row.array();
        for (int y = 0; y < band.height(); y++) {
            row.clear().put(FILTER_SUB);
            for (int x = 0; x < band.width(); x++) {
                row.putInt(Integer.rotateLeft(band.argb()[y * band.width() + x], 8));
            }
            for (int i = bytes.length - 1; i > 4; i--) {
                bytes[i] -= bytes[i - 4];
            }
            deflater.write(bytes);
            if (compressed.size() >= CHUNK_BYTES) {
                flush();
            }
        }
    }

    /** Ends the file and leaves the stream open. */
    @Override
    public void close() throws IOException {
        deflater.close();
        flush();
        chunk("IEND", new byte[0]);
    }

    private void flush() throws IOException {
        chunk("IDAT", compressed.toByteArray());
        compressed.reset();
    }

    private void chunk(String type, byte[] data) throws IOException {
        CRC32 check = new CRC32();
        check.update(type.getBytes(UTF_8));
        check.update(data);
        out.writeInt(data.length);
        out.writeBytes(type);
        out.write(data);
        out.writeInt((int) check.getValue());
    }
}
