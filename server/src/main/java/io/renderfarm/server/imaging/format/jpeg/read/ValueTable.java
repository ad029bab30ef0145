package io.renderfarm.server.imaging.format.jpeg.read;

import io.renderfarm.server.imaging.format.jpeg.read.HuffmanTable.Code;
import java.util.Arrays;
import java.util.List;

/**
 * A table for reading a code and its value with hardly a branch, and a short code before it at the same time. Looking up
 * the next bits gives a <i>step</i>:
 *
 * <ul>
 *   <li>in bits 0 to 19, its length;
 *   <li>in bits 20 to 27, how far it moves along the block;
 *   <li>in bits 32 to 39, how far its first code moves, and in bits 40 to 47 that code's value. In a step of one code,
 *       the value is to be overwritten by the last;
 *   <li>above those, what turns all its bits, read as one number, into its last value. A value's first bit is its sign,
 *       so that is looked up with the code.
 * </ul>
 *
 * It knows only valid codes, as the {@link BlockFinder} has checked them all.
 */
final class ValueTable {
    static final int MOVE_AT = 20;

    private static final int FIRST_BITS = 11;
    private static final int ALL_BITS = HuffmanTable.LONGEST_CODE + 1;
    private static final int REST_BITS = ALL_BITS - FIRST_BITS;
    private static final int FIRST_MOVE_AT = 32;
    private static final int FIRST_VALUE_AT = 40;
    private static final int LAST_VALUE_AT = 48;

    /** By the first bits, the step. For a longer code it has no length, and says where all the bits choose one. */
    final long[] steps;

    private ValueTable(HuffmanTable table) {
        List<Code> codes = table.codes();
        int shortEnd = 0;
        int end = 0;
        for (Code code : codes) {
            end = 2 * code.end();
            shortEnd = code.length() < FIRST_BITS ? end : shortEnd;
        }
        int longOffset = (1 << FIRST_BITS) - shortEnd;
        steps = new long[Masks.length(longOffset + end)];
        for (Code code : codes) {
            int half = code.end() - code.first();
            for (int from = 2 * code.first(); from < 2 * code.end(); from += half) {
                long window = (long) from << -ALL_BITS;
                int move = HuffmanTable.move(code.step());
                long step =
                        stepOf(HuffmanTable.length(code.step()), move, HuffmanTable.value(code.step(), window), window)
                                | (long) move << FIRST_MOVE_AT;
                if (code.length() < FIRST_BITS) {
                    Arrays.fill(steps, from >> REST_BITS, (from + half) >> REST_BITS, step);
                } else {
                    steps[from >> REST_BITS] = (long) longOffset << 32;
                    Arrays.fill(steps, longOffset + from, longOffset + from + half, step);
                }
            }
        }
    }

    /** Its steps have one value. Where the block ends right after that, they move to the end. */
    static ValueTable ofDc(HuffmanPair pair) {
        ValueTable table = new ValueTable(pair.dc());
        for (int bits = 0; bits < 1 << FIRST_BITS; bits++) {
            long window = (long) bits << -FIRST_BITS;
            long dc = table.steps[bits];
            int next = HuffmanTable.step(pair.ac().steps, window << dc);
            boolean fits = (int) dc != 0 && (int) dc + HuffmanTable.length(next) <= FIRST_BITS;
            if (fits && HuffmanTable.move(next) == HuffmanTable.END_OF_BLOCK) {
                table.steps[bits] = dc | HuffmanTable.END_OF_BLOCK << MOVE_AT;
            }
        }
        return table;
    }

    /** A step's second code may lie beyond the block's end. It then moves beyond the last coefficient. */
    static ValueTable ofAc(HuffmanPair pair) {
        ValueTable table = new ValueTable(pair.ac());
        for (int bits = 0; bits < 1 << FIRST_BITS; bits++) {
            table.joinTwoCodes(bits, pair.ac().steps);
        }
        return table;
    }

    /** The step for the codes at the top of a window, with its last value in place. */
    static long read(long[] steps, long window) {
        long step = steps[(int) (window >>> -FIRST_BITS) & (steps.length - 1)];
        if ((int) step == 0) {
            step = steps[(int) ((step >> 32) + (window >>> -ALL_BITS)) & (steps.length - 1)];
        }
        return step + (window >>> -(int) step << LAST_VALUE_AT);
    }

    static int lastValue(long step) {
        return (int) (step >> LAST_VALUE_AT);
    }

    /** Only its lowest byte counts. */
    static int firstMove(long step) {
        return (int) (step >>> FIRST_MOVE_AT);
    }

    static int firstValue(long step) {
        return (byte) (step >> FIRST_VALUE_AT);
    }

    private void joinTwoCodes(int bits, int[] huffmanSteps) {
        long window = (long) bits << -FIRST_BITS;
        int first = HuffmanTable.step(huffmanSteps, window);
        int second = HuffmanTable.step(huffmanSteps, window << first);
        int secondsSize = Integer.bitCount(HuffmanTable.mask(second));
        int length = HuffmanTable.length(first) + HuffmanTable.length(second);
        int value = HuffmanTable.value(first, window);
        if (length - Math.max(0, secondsSize - 1) <= FIRST_BITS
                && value == (byte) value
                && HuffmanTable.move(first) < HuffmanTable.INVALID
                && HuffmanTable.move(second) != HuffmanTable.INVALID) {
            int move = HuffmanTable.move(first) + HuffmanTable.move(second);
            steps[bits] = stepOf(length, move, HuffmanTable.value(second, window << first), window)
                    | (long) HuffmanTable.move(first) << FIRST_MOVE_AT
                    | (value & 255L) << FIRST_VALUE_AT;
        }
    }

    /** For codes that have this last value if they stand at the top of this window. */
    private static long stepOf(int length, int move, int lastValue, long window) {
        return (lastValue - (window >>> -length)) << LAST_VALUE_AT | (long) move << MOVE_AT | length;
    }
}
