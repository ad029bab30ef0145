package io.renderfarm.server.imaging.format.jpeg.read;

import static io.renderfarm.server.imaging.format.jpeg.read.BitBuffer.after;
import static io.renderfarm.server.imaging.format.jpeg.read.BitBuffer.filled;
import static io.renderfarm.server.imaging.format.jpeg.read.BitBuffer.nextFilled;
import static io.renderfarm.server.imaging.format.jpeg.read.BlockRows.factor;
import static io.renderfarm.server.imaging.format.jpeg.read.BlockRows.place;
import static io.renderfarm.server.imaging.format.jpeg.read.HuffmanTable.END_OF_BLOCK;
import static io.renderfarm.server.imaging.format.jpeg.read.HuffmanTable.step;
import static io.renderfarm.server.imaging.format.jpeg.read.HuffmanTable.value;

/** Reads one channel's blocks in a baseline scan, which is where a thumbnail spends most of its time. */
final class BlockReader {
    /** The cursor of a block with no coefficient left. */
    private static final int FULL = 63 << 6;

    private final byte[] bytes;
    private final BitBuffer buffer;
    private final int[] dcSteps;
    private final int[] acSteps;
    private final char[] leaps;
    private final int[] values;
    private final long[] targets;
    private final int dcFactor;
    private final int wantedEnd;
    private int dc;

    /** The cursors at which blocks have ended, or-ed together. */
    private int ends;

    BlockReader(byte[] bytes, BitBuffer buffer, HuffmanTable dcTable, HuffmanTable acTable, BlockRows rows) {
        this.bytes = bytes;
        this.buffer = buffer;
        dcSteps = dcTable.steps;
        acSteps = acTable.steps;
        values = rows.values;
        targets = rows.targets;
        dcFactor = factor(targets[0]);
        wantedEnd = rows.lastWanted << 6;
        leaps = wantedEnd < FULL ? acTable.leaps() : new char[0];
    }

    void restart() {
        dc = 0;
    }

    /** Whether every block so far was soundly coded. */
    boolean isSound() {
        return (ends >> 6 & HuffmanTable.INVALID) == 0;
    }

    /** Reads into the block at this offset in the rows. Its loops are apart, or the JIT would run out of registers. */
    void read(int block) {
        BitBuffer in = buffer;
        int cursor = in.cursor & 63;
        int step = step(dcSteps, in.bits);
        long bits = filled(in.bits, cursor, bytes, in.next);
        in.next = nextFilled(in.next, cursor);
        cursor = after(cursor, step);
        dc += value(step, bits);
        values[block] = dc * dcFactor;
        if (cursor < wantedEnd) {
            cursor = keep(bits << step, cursor, block);
        } else {
            in.bits = bits << step;
        }
        while (cursor < FULL) {
            cursor = skip(in, in.bits, cursor);
        }
        in.cursor = cursor;
        ends |= cursor;
    }

    private int keep(long firstBits, int from, int block) {
        long bits = firstBits;
        int cursor = from;
        int next = buffer.next;
        do {
            int step = step(acSteps, bits);
            bits = filled(bits, cursor, bytes, next);
            next = nextFilled(next, cursor);
            cursor = after(cursor, step);
            long target = targets[cursor >> 6];
            values[place(target) + block] = value(step, bits) * factor(target);
            bits <<= step;
        } while (cursor < wantedEnd);
        buffer.bits = bits;
        buffer.next = next;
        return cursor;
    }

    /** Leaps as far as it safely can, and then to the block's end or over one more code. */
    private int skip(BitBuffer in, long firstBits, int from) {
        byte[] data = bytes;
        char[] table = leaps;
        long bits = firstBits;
        int cursor = from;
        int next = in.next;
        int step = Leaps.at(table, bits);
        while (after(cursor, step) < FULL) {
            bits = filled(bits, cursor, data, next) << step;
            next = nextFilled(next, cursor);
            cursor = after(cursor, step);
            step = Leaps.at(table, bits);
        }
        // The last leap may have met a long code, or have run into the next block.
        if ((after(cursor, step) & ~(END_OF_BLOCK << 6)) >= FULL) {
            step = step(acSteps, bits);
        }
        in.bits = filled(bits, cursor, data, next) << step;
        in.next = nextFilled(next, cursor);
        return after(cursor, step);
    }
}
