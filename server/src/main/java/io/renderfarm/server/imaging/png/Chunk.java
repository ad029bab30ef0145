package io.renderfarm.server.imaging.png;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32;

/** A PNG chunk, whose body starts at index 0. */
record Chunk(String type, ByteBuffer body) {
    /** Splits a run of whole chunks. */
    static List<Chunk> split(ByteBuffer piece) {
        List<Chunk> chunks = new ArrayList<>();
        byte[] type = new byte[4];
        for (int at = 0; at < piece.limit(); at += piece.getInt(at) + 12) {
            piece.get(at + 4, type);
            chunks.add(new Chunk(new String(type, ISO_8859_1), piece.slice(at + 8, piece.getInt(at))));
        }
        return chunks;
    }

    /** Writes a chunk of the first {@code length} bytes. */
    static void write(OutputStream out, String type, byte[] body, int length) throws IOException {
        byte[] head = ByteBuffer.allocate(8)
                .putInt(length)
                .put(type.getBytes(ISO_8859_1))
                .array();
        CRC32 check = new CRC32();
        check.update(head, 4, 4);
        check.update(body, 0, length);
        out.write(head);
        out.write(body, 0, length);
        out.write(ByteBuffer.allocate(4).putInt((int) check.getValue()).array());
    }
}
