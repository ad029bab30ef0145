package io.renderfarm.server.imaging.format.webp;

import io.renderfarm.server.imaging.bytes.Bytes;
import io.renderfarm.server.imaging.picture.Size;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The chunks that WebP files are made of. */
final class Riff {
    static final int HAS_ANIMATION = 0x02;
    static final int HAS_XMP = 0x04;
    static final int HAS_EXIF = 0x08;
    static final int HAS_ALPHA = 0x10;
    static final int HAS_PROFILE = 0x20;

    record Chunk(String type, ByteBuffer body) {
        boolean holdsPixels() {
            return type.equals("VP8 ") || type.equals("VP8L") || type.equals("ALPH");
        }

        byte[] bytes() {
            return chunk(type, Bytes.rest(body, 0));
        }
    }

    private Riff() {}

    /** The chunks of a file, which may be cut short only in the metadata that follows its pixels. */
    static List<Chunk> chunksOfFile(ByteBuffer file) {
        ByteBuffer data = Bytes.littleEndian(file);
        long end = (Bytes.u32(data, 4) + 8) & ~1L;
        for (long at = 12; end > data.limit() && at <= data.limit() - 8; ) {
            boolean metadata = Bytes.has(data, (int) at, "EXIF") || Bytes.has(data, (int) at, "XMP ");
            long next = at + 8 + ((Bytes.u32(data, (int) at + 4) + 1) & ~1L);
            end = metadata && next > data.limit() - 8 && holdsPicture(data, at) ? at : end;
            at = next;
        }
        return chunks(Bytes.slice(data, 0, end), 12);
    }

    private static boolean holdsPicture(ByteBuffer data, long end) {
        return chunks(Bytes.slice(data, 0, end), 12).stream()
                .anyMatch(chunk -> chunk.holdsPixels() || chunk.type.equals("ANMF"));
    }

    static List<Chunk> chunks(ByteBuffer data, int from) {
        List<Chunk> chunks = new ArrayList<>();
        for (int at = from; at <= data.limit() - 8; ) {
            ByteBuffer body = Bytes.slice(data, at + 8, Bytes.u32(data, at + 4));
            chunks.add(new Chunk(Bytes.text(data, at, 4), body));
            at += 8 + ((body.limit() + 1) & ~1);
        }
        return chunks;
    }

    static int u24(ByteBuffer data, int at) {
        return Bytes.u16(data, at) | Bytes.u8(data, at + 2) << 16;
    }

    static byte[] u24s(int... values) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        for (int value : values) {
            out.writeBytes(new byte[] {(byte) value, (byte) (value >> 8), (byte) (value >> 16)});
        }
        return out.toByteArray();
    }

    /** A chunk with its padding, or no bytes for no body. */
    static byte[] chunk(String type, byte @Nullable [] body) {
        return body == null
                ? new byte[0]
                : ByteBuffer.allocate(8 + ((body.length + 1) & ~1))
                        .order(ByteOrder.LITTLE_ENDIAN)
                        .put(Bytes.latin1(type))
                        .putInt(body.length)
                        .put(body)
                        .array();
    }

    /** The chunk that opens a file with more than a bare picture in it. */
    static byte[] extendedHeader(int flags, Size canvas) {
        return chunk("VP8X", Bytes.join(new byte[] {(byte) flags}, u24s(0, canvas.width() - 1, canvas.height() - 1)));
    }

    static byte[] file(byte[]... chunks) {
        return chunk("RIFF", Bytes.join(Bytes.latin1("WEBP"), Bytes.join(chunks)));
    }
}
