package io.renderfarm.server.imaging.format.jpeg.write;

import static io.renderfarm.server.imaging.format.jpeg.CodedBytes.LONGS;

import io.renderfarm.server.imaging.format.jpeg.CodedBytes;
import java.util.Arrays;

/** Writes a scan's coded data. */
final class BitPacker {
    private final byte[] bytes;
    private int length;

    /** Its lowest {@link #pending} bits are not yet part of a whole byte. */
    private long bits;

    private int pending;

    /** Takes exactly as many bits as it is told of here. */
    BitPacker(long totalBits) {
        bytes = new byte[Math.toIntExact(totalBits / 8 + 16)];
    }

    /** Writes symbols as {@link ScanSymbols} holds them, with codes as {@link HuffmanCode#fill} gives them. */
    void write(int[] symbols, int count, int[] codes) {
        byte[] to = bytes;
        long recent = bits;
        int used = pending;
        int at = length;
        for (int i = 0; i < count; i++) {
            int symbol = symbols[i] >>> 16;
            int size = symbol & 15;
            int total = (codes[symbol] & 31) + size;
            recent = recent << total | (long) (codes[symbol] >>> 5) << size | (symbols[i] & 0xffff);
            used += total;
            LONGS.set(to, at, recent << -used);
            at += used >> 3;
            used &= 7;
        }
        bits = recent;
        pending = used;
        length = at;
    }

    /** The data, with its last byte filled up with ones and a zero after each 0xff. */
    byte[] stuffed() {
        int end = length;
        if (pending > 0) {
            bytes[end++] |= (byte) (255 >> pending);
        }
        byte[] out = new byte[end + end / 64 + 16];
        int to = 0;
        for (int from = 0; from < end; ) {
            int full = CodedBytes.nextFull(bytes, from, end);
            int count = Math.min(full + 1, end) - from;
            out = to + count < out.length ? out : Arrays.copyOf(out, Math.addExact(out.length, end - from + 1));
            System.arraycopy(bytes, from, out, to, count);
            from += count;
            to += full < end ? count + 1 : count;
        }
        return Arrays.copyOf(out, to);
    }
}
