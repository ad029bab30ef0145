package io.renderfarm.server.imaging.format.jpeg.write;

import io.renderfarm.server.imaging.format.jpeg.Zigzag;
import io.renderfarm.server.imaging.picture.Plane;
import io.renderfarm.server.imaging.resample.RowMath;

/**
 * Transforms and quantises a batch of blocks. Each array holds one place of every block, so each step is a loop over
 * the blocks, which the JIT turns into vector instructions.
 */
final class ForwardDct {
    /** The bits after the point in the first pass's weights, and in its results. */
    private static final int WEIGHT_BITS = 13;

    private static final int FRACTION_BITS = 4;

    /** Those in the second pass's weights, which also divide by the quantisation step. */
    private static final int QUANTISING_BITS = 16;

    private static final int SHIFT = FRACTION_BITS + QUANTISING_BITS;

    /** The first half of each frequency's wave. The second half mirrors it, negated for an odd frequency. */
    private static final double[][] WAVES = new double[8][4];

    private static final int[][] WEIGHTS = new int[8][];

    static {
        for (int frequency = 0; frequency < 8; frequency++) {
            for (int x = 0; x < 4; x++) {
                WAVES[frequency][x] =
                        frequency == 0 ? Math.sqrt(0.125) : StrictMath.cos((2 * x + 1) * frequency * Math.PI / 16) / 2;
            }
            WEIGHTS[frequency] = weights(frequency, 1 << WEIGHT_BITS);
        }
    }

    /** By zigzag index, and then by block. */
    final int[][] coefficients;

    /** Two words for each of a block's rows. */
    private final int[][] words;

    /** Sums of the mirrored pairs of a row or a column, then their differences. */
    private final int[][] pairs;

    /** The first pass's results: by horizontal frequency, then by row. */
    private final int[][][] rows;

    /** Bit {@code k} for each coefficient that is not zero, in two halves. */
    private final int[][] nonzero;

    private final int[][] quantising = new int[64][];
    private final int[][] zigzag = new int[8][8];
    private int count;

    /** Takes quantisation steps in zigzag order. */
    ForwardDct(int[] steps, int capacity) {
        coefficients = arrays(64, capacity);
        words = arrays(16, capacity);
        pairs = arrays(8, capacity);
        nonzero = arrays(2, capacity);
        rows = new int[8][8][];
        for (int k = 0; k < 64; k++) {
            quantising[k] = weights(Zigzag.down(k), (double) (1 << QUANTISING_BITS) / steps[k]);
            zigzag[Zigzag.across(k)][Zigzag.down(k)] = k;
            // A column's results replace it, as it has been folded into pairs by then.
            rows[Zigzag.across(k)][Zigzag.down(k)] = coefficients[k];
        }
    }

    /** Adds blocks of row {@code y}, from block {@code x} on and {@code step} apart. Beyond an edge, the edge repeats. */
    void add(Plane plane, int x, int y, int step, int blocks) {
        int right = plane.size().width() - 1;
        int bottom = plane.size().height() - 1;
        int inside = Math.min(blocks, Math.max(0, ((right + 1) / 8 - x + step - 1) / step));
        for (int row = 0; row < 8; row++) {
            int top = Math.min(bottom, 8 * y + row);
            copy(
                    plane.words(),
                    top * plane.wordsPerRow() + 2 * x,
                    2 * step,
                    inside,
                    words[2 * row],
                    words[2 * row + 1]);
            for (int i = 8 * inside; i < 8 * blocks; i++) {
                int[] to = words[2 * row + i % 8 / 4];
                to[count + i / 8] =
                        to[count + i / 8] << 8 | plane.at(Math.min(right, 8 * (x + i / 8 * step) + i % 8), top);
            }
        }
        count += blocks;
    }

    private void copy(int[] from, int first, int step, int blocks, int[] left, int[] right) {
        for (int i = count, end = count + blocks, at = first; i < end; i++, at += step) {
            left[i] = from[at];
            right[i] = from[at + 1];
        }
    }

    /** Transforms the blocks that were added. The next one starts a new batch. */
    void transform() {
        for (int row = 0; row < 8; row++) {
            for (int x = 0; x < 4; x++) {
                foldBytes(pairs[x], pairs[4 + x], count, words[2 * row], words[2 * row + 1], 8 * x);
            }
            for (int frequency = 0; frequency < 8; frequency++) {
                weigh(rows[frequency][row], frequency, WEIGHTS[frequency], WEIGHT_BITS - FRACTION_BITS);
            }
        }
        for (int across = 0; across < 8; across++) {
            int[][] column = rows[across];
            for (int y = 0; y < 4; y++) {
                fold(pairs[y], pairs[4 + y], count, column[y], column[7 - y]);
            }
            for (int down = 0; down < 8; down++) {
                weigh(column[down], down, quantising[zigzag[across][down]], SHIFT);
            }
        }
        for (int k = 63; k >= 0; k--) {
            pushNonzero(nonzero[k / 32], count, coefficients[k]);
        }
        count = 0;
    }

    /** Bit {@code k} for each of a block's coefficients that is not zero. */
    long nonzero(int block) {
        return (long) nonzero[1][block] << 32 | Integer.toUnsignedLong(nonzero[0][block]);
    }

    private void weigh(int[] to, int frequency, int[] weights, int shift) {
        int at = frequency % 2 * 4;
        RowMath.weigh(
                to, count, pairs[at], pairs[at + 1], pairs[at + 2], pairs[at + 3], weights, 1 << (shift - 1), shift);
    }

    /** Pairs the samples that are {@code inset} bits from each end of a row, and centres them on zero. */
    private static void foldBytes(int[] sums, int[] differences, int count, int[] left, int[] right, int inset) {
        int leftShift = 24 - inset;
        for (int i = 0; i < count; i++) {
            int a = left[i] >> leftShift & 255;
            int b = right[i] >> inset & 255;
            sums[i] = a + b - 256;
            differences[i] = a - b;
        }
    }

    private static void fold(int[] sums, int[] differences, int count, int[] upper, int[] lower) {
        for (int i = 0; i < count; i++) {
            int a = upper[i];
            int b = lower[i];
            sums[i] = a + b;
            differences[i] = a - b;
        }
    }

    private static void pushNonzero(int[] masks, int count, int[] values) {
        for (int i = 0; i < count; i++) {
            masks[i] = masks[i] << 1 | (values[i] | -values[i]) >>> 31;
        }
    }

    private static int[] weights(int frequency, double scale) {
        int[] weights = new int[4];
        for (int x = 0; x < weights.length; x++) {
            weights[x] = (int) Math.rint(WAVES[frequency][x] * scale);
        }
        return weights;
    }

    private static int[][] arrays(int count, int length) {
        int[][] arrays = new int[count][];
        for (int i = 0; i < count; i++) {
            arrays[i] = new int[length];
        }
        return arrays;
    }
}
