package io.renderfarm.server.imaging.jpeg;

import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * A table for decoding. Looking up the next bits gives a <i>step</i>, which holds:
 *
 * <ul>
 *   <li>in bits 0 to 5, the length of the code and the value after it, so that shifting a long by the step skips them;
 *   <li>in bits 6 to 13, how far it moves along the block;
 *   <li>in bits 16 to 31, a mask of the value's bits.
 * </ul>
 */
final class HuffmanTable {
    /** What a table's symbols mean. */
    enum Use {
        DC,
        SEQUENTIAL_AC,
        /** A run of empty blocks has its extra bits as its value. */
        PROGRESSIVE_AC
    }

    /** The move of a code that is not in the table. From anywhere in a block, it lands on an index with this bit. */
    static final int INVALID = 64;

    /** The move of the code that ends a block. From anywhere in a block, it lands on an index without the bit above. */
    static final int END_OF_BLOCK = 128;

    static final int LEAP_BITS = 12;

    private static final int QUICK_BITS = 10;
    private static final int LONGEST_CODE = 16;

    /** For codes of up to {@link #QUICK_BITS}, and 0 for the others. */
    private final int[] quick = new int[1 << QUICK_BITS];

    /** For each length, the first code that is longer, filled up to 16 bits. */
    private final int[] limits = new int[LONGEST_CODE + 1];

    /** For each length, the index of its first code's step, less that code. */
    private final int[] offsets = new int[LONGEST_CODE + 1];

    private final int[] steps;
    private int[] leaps = {};

    /** Reads the counts and symbols at the buffer's position. */
    HuffmanTable(ByteBuffer segment, Use use) throws Declined {
        byte[] counts = new byte[LONGEST_CODE];
        segment.get(counts);
        int total = 0;
        for (byte count : counts) {
            total += count & 255;
        }
        Declined.unless(total <= 256, "a Huffman table is too long");
        steps = new int[total];
        for (int length = 1, code = 0, index = 0; length <= LONGEST_CODE; length++, code <<= 1) {
            int count = counts[length - 1] & 255;
            Declined.unless(code + count < 1 << length, "a Huffman table has too many codes");
            offsets[length] = index - code;
            for (int end = index + count; index < end; index++, code++) {
                steps[index] = stepOf(length, segment.get() & 255, use);
                if (length <= QUICK_BITS) {
                    Arrays.fill(
                            quick, code << (QUICK_BITS - length), (code + 1) << (QUICK_BITS - length), steps[index]);
                }
            }
            limits[length] = code << (LONGEST_CODE - length);
        }
    }

    private static int stepOf(int length, int symbol, Use use) throws Declined {
        Declined.unless(use != Use.DC || symbol < 16, "a DC table has a symbol over 15");
        int run = symbol >> 4;
        int size = symbol & 15;
        int move;
        if (use == Use.DC) {
            move = 0;
        } else if (size > 0 || run == 15) {
            move = run + 1;
        } else {
            move = run == 0 || use == Use.PROGRESSIVE_AC ? END_OF_BLOCK : INVALID;
            size = run;
        }
        return ((1 << size) - 1) << 16 | move << 6 | (length + size);
    }

    static int length(int step) {
        return step & 63;
    }

    static int move(int step) {
        return step >> 6 & 255;
    }

    static int mask(int step) {
        return step >>> 16;
    }

    /** The bits after the code at the top of a window. */
    static int bits(int step, long window) {
        return (int) (window >>> -step) & mask(step);
    }

    /** The number that those bits stand for: the lower half of their range is negative. */
    static int value(int step, long window) {
        int bits = bits(step, window);
        return bits - ((2 * bits - mask(step)) >> 31 & mask(step));
    }

    /** The step for the code at the top of a window, of which 16 bits must be valid. */
    int step(long window) {
        int step = quick[(int) (window >>> -QUICK_BITS) & (quick.length - 1)];
        return step != 0 ? step : longStep((int) (window >>> -LONGEST_CODE));
    }

    private int longStep(int bits) {
        for (int length = QUICK_BITS + 1; length <= LONGEST_CODE; length++) {
            if (bits < limits[length]) {
                return steps[offsets[length] + (bits >> (LONGEST_CODE - length))];
            }
        }
        return INVALID << 6 | 1;
    }

    /**
     * For each {@link #LEAP_BITS} bits, one step over all the codes that start and end in them. In place of a mask it
     * has the index from which it must not be taken, because the block would be full before its last code.
     */
    int[] leaps() {
        if (leaps.length == 0) {
            leaps = new int[1 << LEAP_BITS];
            fillLeaps(0, 0, 0);
        }
        return leaps;
    }

    /** Extends the leap that all entries with this prefix of {@code used} bits share by one more code. */
    private void fillLeaps(int prefix, int used, int moved) {
        int room = LEAP_BITS - used;
        for (int rest = 0; rest < 1 << room; ) {
            int step = step((long) rest << -room);
            int codeLength = length(step) - Integer.bitCount(mask(step));
            if (codeLength > room || move(step) == INVALID) {
                // Codes are in the order of their lengths, so no later one fits either.
                return;
            }
            int next = rest + (1 << Math.max(0, room - length(step)));
            int leap = (63 - moved) << 16 | (moved + move(step)) << 6 | (used + length(step));
            Arrays.fill(leaps, prefix + rest, prefix + next, leap);
            if (length(step) < room && moved + move(step) < 63) {
                fillLeaps(prefix + rest, used + length(step), moved + move(step));
            }
            rest = next;
        }
    }
}
