package io.renderfarm.server.imaging.format.jpeg.read;

import io.renderfarm.server.imaging.format.jpeg.CodedBytes;

/**
 * The next bits of a scan, which a decoder's loop takes into registers. Filling them up needs no branch, and its address
 * is known a step ahead, so the loop waits for nothing but its look-ups.
 *
 * <p>A <i>cursor</i> is laid out as a step is, so that one addition takes the step: its lowest 6 bits say how many fewer
 * than 63 of the bits are valid, and those above hold the zigzag index of the latest coefficient.
 */
final class BitBuffer {
    /** The part of a cursor that counts the whole bytes for which there is room. */
    private static final int ROOM = 0x38;

    /** From the highest down. What follows the valid ones is zero or right. */
    long bits;

    int cursor;

    /** The first byte that is not yet among the valid bits. */
    int next;

    void seek(byte[] bytes, int position) {
        bits = CodedBits.window(bytes, position);
        next = (position >>> 3) + 7;
        cursor = 7 + (position & 7);
    }

    int position() {
        return 8 * next - 63 + (cursor & 63);
    }

    /** The bits, with at least 56 valid. */
    static long filled(long bits, int cursor, byte[] bytes, int next) {
        return bits | (long) CodedBytes.LONGS.get(bytes, next) >>> ~cursor;
    }

    /** What {@link #next} becomes by filling. */
    static int nextFilled(int next, int cursor) {
        return next + ((cursor & ROOM) >> 3);
    }

    /** What the cursor becomes by filling and then taking a step. */
    static int after(int cursor, int step) {
        return (cursor & ~ROOM) + (char) step;
    }
}
