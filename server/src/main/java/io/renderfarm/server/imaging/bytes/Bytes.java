package io.renderfarm.server.imaging.bytes;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Objects;

/** Reads at absolute offsets. Reading past the end throws {@link IndexOutOfBoundsException}, which means a cut file. */
public final class Bytes {
    private Bytes() {}

    public static int u8(ByteBuffer data, int at) {
        return data.get(at) & 0xff;
    }

    public static int u16(ByteBuffer data, int at) {
        return data.getShort(at) & 0xffff;
    }

    public static long u32(ByteBuffer data, int at) {
        return data.getInt(at) & 0xffffffffL;
    }

    public static ByteBuffer littleEndian(ByteBuffer data) {
        return data.duplicate().order(ByteOrder.LITTLE_ENDIAN);
    }

    public static ByteBuffer slice(ByteBuffer data, long at, long length) {
        Objects.checkFromIndexSize(at, length, data.limit());
        return data.slice((int) at, (int) length).order(data.order());
    }

    /** A copy of everything from {@code at} on. */
    public static byte[] rest(ByteBuffer data, int at) {
        byte[] bytes = new byte[Math.max(0, data.limit() - at)];
        data.get(at, bytes);
        return bytes;
    }

    /** The data in pieces, with other bytes in place of those at {@code at}. */
    public static List<ByteBuffer> patched(ByteBuffer data, int at, byte[] replacement) {
        int after = at + replacement.length;
        return List.of(data.slice(0, at), ByteBuffer.wrap(replacement), data.slice(after, data.limit() - after));
    }

    public static String text(ByteBuffer data, int at, int length) {
        return new String(rest(slice(data, at, length), 0), ISO_8859_1);
    }

    /** Whether these characters, one byte each, stand at {@code at}. False past the end. */
    public static boolean has(ByteBuffer data, int at, String text) {
        return at <= data.limit() - text.length()
                && text(data, at, text.length()).equals(text);
    }

    public static byte[] latin1(String text) {
        return text.getBytes(ISO_8859_1);
    }

    public static byte[] join(byte[]... parts) {
        int length = 0;
        for (byte[] part : parts) {
            length = Math.addExact(length, part.length);
        }
        ByteBuffer joined = ByteBuffer.allocate(length);
        for (byte[] part : parts) {
            joined.put(part);
        }
        return joined.array();
    }
}
