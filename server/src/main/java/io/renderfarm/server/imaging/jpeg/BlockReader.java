package io.renderfarm.server.imaging.jpeg;

import static io.renderfarm.server.imaging.jpeg.BlockRows.factor;
import static io.renderfarm.server.imaging.jpeg.BlockRows.place;
import static io.renderfarm.server.imaging.jpeg.CodedBits.window;
import static io.renderfarm.server.imaging.jpeg.HuffmanTable.END_OF_BLOCK;
import static io.renderfarm.server.imaging.jpeg.HuffmanTable.length;
import static io.renderfarm.server.imaging.jpeg.HuffmanTable.move;
import static io.renderfarm.server.imaging.jpeg.HuffmanTable.step;
import static io.renderfarm.server.imaging.jpeg.HuffmanTable.value;
import static io.renderfarm.server.imaging.jpeg.Leaps.INDEX_SHIFT;

/**
 * Reads one channel's blocks in a baseline scan, which is where a thumbnail spends most of its time. A <i>cursor</i> is
 * the position in bits, plus the zigzag index of the latest coefficient shifted left by {@link Leaps#INDEX_SHIFT}.
 */
final class BlockReader {
    private static final int POSITION = (1 << INDEX_SHIFT) - 1;
    private static final int FULL = 63 << INDEX_SHIFT;

    private final byte[] bytes;
    private final int[] dcSteps;
    private final int[] acSteps;
    private final int[] leaps;
    private final int[] values;
    private final long[] targets;
    private final int dcFactor;
    private final int lastWanted;
    private int dc;

    /** The cursors at which blocks have ended, or-ed together. */
    private int ends;

    BlockReader(CodedBits bits, HuffmanTable dcTable, HuffmanTable acTable, BlockRows rows) {
        bytes = bits.bytes;
        dcSteps = dcTable.steps;
        acSteps = acTable.steps;
        values = rows.values;
        targets = rows.targets;
        dcFactor = factor(targets[0]);
        lastWanted = rows.lastWanted;
        leaps = lastWanted < 63 ? acTable.leaps() : new int[0];
    }

    void restart() {
        dc = 0;
    }

    /** Whether every block so far was soundly coded. */
    boolean isSound() {
        return (ends >> INDEX_SHIFT & HuffmanTable.INVALID) == 0;
    }

    /** Reads into the block at this offset in the rows, and returns the position after it. */
    int read(int position, int block) {
        long window = window(bytes, position);
        int step = step(dcSteps, window);
        dc += value(step, window);
        values[block] = dc * dcFactor;
        return readRest(position + length(step), move(step), window << step, block);
    }

    /** Each code is looked up in what is left of the last window, while the next window is on its way. */
    private int readRest(int from, int index, long firstBits, int block) {
        int position = from;
        int k = index;
        long ahead = firstBits;
        while (k < lastWanted) {
            int step = step(acSteps, ahead);
            long window = window(bytes, position);
            position += length(step);
            ahead = window << step;
            k += move(step);
            long target = targets[k];
            values[place(target) + block] = value(step, window) * factor(target);
        }
        int cursor = k << INDEX_SHIFT | position;
        while (cursor < FULL) {
            int leap = Leaps.at(leaps, ahead);
            long window = window(bytes, cursor & POSITION);
            // A leap that meets a long code, or would run into the next block, gives way to one step.
            if (((cursor + leap) & ((END_OF_BLOCK - 1) << INDEX_SHIFT)) >= FULL) {
                int step = step(acSteps, window);
                leap = move(step) << INDEX_SHIFT | length(step);
            }
            ahead = window << leap;
            cursor += leap;
        }
        ends |= cursor;
        return cursor & POSITION;
    }
}
