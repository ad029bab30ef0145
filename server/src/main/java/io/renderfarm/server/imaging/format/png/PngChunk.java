package io.renderfarm.server.imaging.format.png;

import io.renderfarm.server.imaging.bytes.Bytes;
import io.renderfarm.server.imaging.container.PictureFile;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * A chunk of a PNG file.
 *
 * @param whole from its length to its checksum
 */
public record PngChunk(String type, ByteBuffer whole) {
    static PngChunk at(ByteBuffer data, int at) {
        return new PngChunk(Bytes.text(data, at + 4, 4), Bytes.slice(data, at, Bytes.u32(data, at) + 12));
    }

    /** Those that make a PNG's pixels, from its header to its end. */
    public static List<PngChunk> in(PictureFile png) {
        List<PngChunk> chunks = new ArrayList<>();
        // The first piece is the signature.
        for (ByteBuffer piece : png.stream().subList(1, png.stream().size())) {
            for (int at = 0; at < piece.limit(); at += piece.getInt(at) + 12) {
                chunks.add(at(piece, at));
            }
        }
        return chunks;
    }

    /** A chunk with its checksum, or no bytes for no body. */
    public static byte[] bytes(String type, byte @Nullable [] body) {
        if (body == null) {
            return new byte[0];
        }
        ByteBuffer chunk = ByteBuffer.allocate(body.length + 12)
                .putInt(body.length)
                .put(Bytes.latin1(type))
                .put(body);
        return chunk.putInt(checksum(chunk)).array();
    }

    public ByteBuffer body() {
        return whole.slice(8, whole.limit() - 12);
    }

    boolean isIntact() {
        return checksum(whole) == whole.getInt(whole.limit() - 4);
    }

    private static int checksum(ByteBuffer chunk) {
        CRC32 crc = new CRC32();
        crc.update(chunk.slice(4, chunk.limit() - 8));
        return (int) crc.getValue();
    }
}
