package io.renderfarm.server.imaging.format.jpeg.read;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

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

    private static final int FIRST_BITS = 10;
    static final int LONGEST_CODE = 16;
    private static final int REST_BITS = LONGEST_CODE - FIRST_BITS;
    private static final int NO_CODE = INVALID << 6 | 1;

    /**
     * By a code's first bits, its step. For a longer code it is the complement of the index from which the rest of its
     * bits choose the step.
     */
    final int[] steps;

    /** The counts and symbols that it was made from. */
    private final ByteBuffer definition;

    /**
     * One of a table's codes.
     *
     * @param first its bits, filled up to 16 with zeros
     */
    record Code(int first, int length, int step) {
        /** The first such number that is beyond it. */
        int end() {
            return first + (1 << (LONGEST_CODE - length));
        }
    }

    /** Reads the counts and symbols at the buffer's position. */
    HuffmanTable(ByteBuffer segment, Use use) throws Declined {
        byte[] counts = new byte[LONGEST_CODE];
        segment.get(counts);
        int symbols = 0;
        int shortEnd = 0;
        int end = 0;
        for (int length = 1; length <= LONGEST_CODE; length++) {
            symbols += counts[length - 1] & 255;
            end += (counts[length - 1] & 255) << (LONGEST_CODE - length);
            shortEnd = length <= FIRST_BITS ? end : shortEnd;
        }
        Declined.unless(symbols <= 256 && end < 1 << LONGEST_CODE, "a Huffman table has too many codes");

        byte[] defining = new byte[LONGEST_CODE + symbols];
        segment.get(segment.position() - LONGEST_CODE, defining);
        definition = ByteBuffer.wrap(defining);
        // Codes are filled up to 16 bits here. The long ones follow the short ones, and each other, with no gap.
        int longOffset = (1 << FIRST_BITS) - shortEnd;
        steps = new int[longOffset + ((end + (1 << REST_BITS) - 1) & -(1 << REST_BITS))];
        Arrays.fill(steps, NO_CODE);
        for (int length = 1, code = 0; length <= LONGEST_CODE; length++) {
            for (int i = 0; i < (counts[length - 1] & 255); i++) {
                int step = stepOf(length, segment.get() & 255, use);
                int next = code + (1 << (LONGEST_CODE - length));
                if (length <= FIRST_BITS) {
                    Arrays.fill(steps, code >> REST_BITS, next >> REST_BITS, step);
                } else {
                    steps[code >> REST_BITS] = ~(longOffset + (code & -(1 << REST_BITS)));
                    Arrays.fill(steps, longOffset + code, longOffset + next, step);
                }
                code = next;
            }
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

    /**
     * The step for the code at the top of a window, of which 16 bits must be valid. It calls nothing, or the JIT would
     * keep the variables of its callers' loops in memory.
     */
    static int step(int[] steps, long window) {
        int step = steps[(int) (window >>> -FIRST_BITS)];
        return step >= 0 ? step : steps[~step + (int) (window << FIRST_BITS >>> -REST_BITS)];
    }

    /** In the order of their bits, which is also that of their lengths. */
    List<Code> codes() {
        List<Code> codes = new ArrayList<>();
        for (int first = 0; codes.size() < definition.limit() - LONGEST_CODE; ) {
            int step = step(steps, (long) first << -LONGEST_CODE);
            Code code = new Code(first, length(step) - Integer.bitCount(mask(step)), step);
            codes.add(code);
            first = code.end();
        }
        return codes;
    }

    /** Only tables of one use are compared. */
    @Override
    public boolean equals(Object other) {
        return other instanceof HuffmanTable table && definition.equals(table.definition);
    }

    @Override
    public int hashCode() {
        return definition.hashCode();
    }
}
