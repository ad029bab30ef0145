package io.renderfarm.server.imaging.format.jpeg;

import io.renderfarm.server.imaging.bytes.Bytes;
import java.nio.ByteBuffer;

/** Reads the Huffman codes between two of a JPEG's markers, and knows exactly how far it has read. */
final class ScanBits {
    /** A Huffman table. */
    static final class Codes {
        private static final int QUICK_BITS = 9;

        private final ByteBuffer definition;

        /** For each length, the first 16 bits that are past its codes, and what turns a code into its symbol's offset. */
        private final int[] limits = new int[18];

        private final int[] offsets = new int[18];

        /** By a code's first bits, the least length that it can have. */
        private final byte[] lengths = new byte[1 << QUICK_BITS];

        /** Takes the count of codes of each length, and then their symbols. */
        Codes(ByteBuffer definition) {
            this.definition = definition;
            for (int length = 1, code = 0, at = 16; length <= 16; length++, code <<= 1) {
                offsets[length] = at - code;
                code += Bytes.u8(definition, length - 1);
                at += Bytes.u8(definition, length - 1);
                limits[length] = (int) Math.min(1 << 16, (long) code << (16 - length));
            }
            limits[17] = Integer.MAX_VALUE;
            for (int start = 0, length = 1; start < lengths.length; start++) {
                while (start << (16 - QUICK_BITS) >= limits[length]) {
                    length++;
                }
                lengths[start] = (byte) length;
            }
        }

        /** The symbol whose code is all zeros, or -1. */
        int symbolOfZeros() {
            return definition.limit() > 16 ? Bytes.u8(definition, 16) : -1;
        }
    }

    private final ByteBuffer data;
    private final int start;
    private final int end;
    private int at;
    private long buffer;
    private int held;

    /** How many of the bits that were put in the buffer lie past the end. */
    private long invented;

    private boolean broken;

    ScanBits(ByteBuffer data, int start, int end) {
        this.data = data;
        this.start = start;
        this.end = end;
        at = start;
    }

    int symbol(Codes codes) {
        fill();
        int next = (int) (buffer >>> (held - 16)) & 0xffff;
        int length = codes.lengths[next >> (16 - Codes.QUICK_BITS)];
        while (next >= codes.limits[length]) {
            length++;
        }
        if (length > 16) {
            broken = true;
            return 0;
        }
        held -= length;
        return codes.definition.get(codes.offsets[length] + (next >> (16 - length))) & 255;
    }

    /** Takes up to 16 bits. */
    int take(int count) {
        fill();
        held -= count;
        return (int) (buffer >>> held) & ((1 << count) - 1);
    }

    void skip(int count) {
        for (int left = count; left > 0; left -= 16) {
            take(Math.min(16, left));
        }
    }

    void markBroken() {
        broken = true;
    }

    /** Whether it met something that no encoder writes, or needed more bits than there are. */
    boolean failed() {
        return broken || invented > held;
    }

    /** Whether the unread bits of the last byte that was read from are all this bit. */
    boolean paddedWith(int bit) {
        int count = held & 7;
        int mask = (1 << count) - 1;
        return ((int) (buffer >>> (held - count)) & mask) == bit * mask;
    }

    /** The offset after the last byte that was read from. */
    int position() {
        int position = at;
        for (long unread = (held - invented) / 8; unread > 0; unread--) {
            boolean stuffed = position - 2 >= start && data.get(position - 1) == 0 && data.get(position - 2) == -1;
            position -= stuffed ? 2 : 1;
        }
        return position;
    }

    private void fill() {
        while (held < 16) {
            int next = 0;
            if (at < end) {
                next = data.get(at) & 255;
                at = Math.min(end, at + (next == 255 ? 2 : 1));
            } else {
                invented += 8;
            }
            buffer = buffer << 8 | next;
            held += 8;
        }
    }
}
