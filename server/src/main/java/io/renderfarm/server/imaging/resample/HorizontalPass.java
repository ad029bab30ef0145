package io.renderfarm.server.imaging.resample;

import static io.renderfarm.server.imaging.resample.Kernel.BATCH;

import java.util.ArrayDeque;

/**
 * The second half of resampling. It gathers a strip of rows as columns, because whole columns can be weighed with
 * vector instructions and neighbours in a row cannot.
 */
final class HorizontalPass {
    /** Rows are turned into columns this many at a time. */
    private static final int GROUP = 8;

    /** Taller strips spread the cost of starting each loop, but leave the processor's cache. */
    private static final int TALLEST_STRIP = 96;

    private static final int MOST_STRIP_VALUES = 2 << 20;

    private final Kernel kernel;
    private final Packing packing;
    private final int rowLength;
    private final int height;
    private final int wordsPerRow;
    private final int[] result;

    /** Where each value that the kernel reads lies in a row. */
    private final int[] places;

    private final int[][][] columns;
    private final int[][] sums;
    private final int[][] words;
    private final int[][][] group = new int[GROUP][][];
    private final ArrayDeque<int[][]> spare = new ArrayDeque<>();
    private int added;
    private int stripTop;

    /** The result has {@code height} rows. */
    HorizontalPass(Kernel kernel, int[] places, int rowLength, int height, Packing packing) {
        this.kernel = kernel;
        this.places = places;
        this.rowLength = rowLength;
        this.height = height;
        this.packing = packing;
        int strip = stripHeight(places.length * packing.channels, height);
        wordsPerRow = packing.words(kernel.count());
        result = new int[Math.multiplyExact(wordsPerRow, height)];
        columns = new int[packing.channels][places.length][];
        for (int[][] channel : columns) {
            for (int i = 0; i < channel.length; i++) {
                channel[i] = new int[strip];
            }
        }
        sums = new int[packing.bytes][strip];
        words = new int[BATCH][strip];
    }

    /** The most rows that are held at once, for each channel. A column's header counts as 6. */
    static long rowsHeld(int valuesPerRow, int height) {
        return stripHeight(valuesPerRow, height) + GROUP + 6L;
    }

    private static int stripHeight(int valuesPerRow, int height) {
        int tallest = Math.max(GROUP, Math.min(TALLEST_STRIP, MOST_STRIP_VALUES / valuesPerRow));
        int strips = (height + tallest - 1) / tallest;
        return ((height + strips - 1) / strips + GROUP - 1) / GROUP * GROUP;
    }

    /** A row, by channel, for the sums that will be given to {@link #add}. Its content is undefined. */
    int[][] spareRow() {
        return spare.isEmpty() ? new int[packing.channels][rowLength] : spare.remove();
    }

    /** Takes the vertical pass's next row, and keeps it. */
    void add(int[][] row) {
        packing.betweenPasses(row);
        int inGroup = added++ % GROUP;
        group[inGroup] = row;
        if (inGroup < GROUP - 1 && added < height) {
            return;
        }
        for (int i = inGroup + 1; i < GROUP; i++) {
            group[i] = row;
        }
        int y = added - 1 - inGroup - stripTop;
        for (int channel = 0; channel < columns.length; channel++) {
            turn(channel, y);
        }
        for (int i = 0; i <= inGroup; i++) {
            spare.add(group[i]);
        }
        if (y + GROUP == words[0].length || added == height) {
            finishStrip(added - stripTop);
            stripTop = added;
        }
    }

    /** Complete once every row has been added. */
    int[] result() {
        return result;
    }

    private void turn(int channel, int y) {
        int[] r0 = group[0][channel];
        int[] r1 = group[1][channel];
        int[] r2 = group[2][channel];
        int[] r3 = group[3][channel];
        int[] r4 = group[4][channel];
        int[] r5 = group[5][channel];
        int[] r6 = group[6][channel];
        int[] r7 = group[7][channel];
        int[][] to = columns[channel];
        int[] from = places;
        for (int i = 0; i < from.length; i++) {
            int x = from[i];
            int[] column = to[i];
            column[y + 7] = r7[x] >> Kernel.BITS;
            column[y] = r0[x] >> Kernel.BITS;
            column[y + 1] = r1[x] >> Kernel.BITS;
            column[y + 2] = r2[x] >> Kernel.BITS;
            column[y + 3] = r3[x] >> Kernel.BITS;
            column[y + 4] = r4[x] >> Kernel.BITS;
            column[y + 5] = r5[x] >> Kernel.BITS;
            column[y + 6] = r6[x] >> Kernel.BITS;
        }
    }

    private void finishStrip(int rows) {
        for (int left = 0; left < wordsPerRow; left += BATCH) {
            int count = Math.min(BATCH, wordsPerRow - left);
            for (int i = 0; i < count; i++) {
                makeWords(left + i, rows, words[i]);
            }
            store(stripTop * wordsPerRow + left, count, rows);
        }
    }

    private void makeWords(int word, int rows, int[] to) {
        for (int lane = 0; lane < sums.length; lane++) {
            if (columns.length == 1) {
                weigh(columns[0], Math.min(kernel.count() - 1, word * sums.length + lane), rows, sums[lane]);
            } else {
                weigh(columns[lane], word, rows, sums[lane]);
            }
        }
        packing.pack(sums, rows, to);
    }

    private void weigh(int[][] from, int x, int rows, int[] to) {
        int[] weights = kernel.weights()[x];
        int last = from.length - 1;
        for (int tap = 0, at = kernel.first()[x] - kernel.first()[0]; tap < weights.length; tap += BATCH, at += BATCH) {
            // Past the last column the weights are padding.
            int[] b = from[Math.min(last, at + 1)];
            int[] c = from[Math.min(last, at + 2)];
            int[] d = from[Math.min(last, at + 3)];
            if (tap == 0) {
                RowMath.weigh(to, rows, from[at], b, c, d, weights, 0, 0);
            } else {
                RowMath.addWeighed(to, rows, from[at], b, c, d, weights, tap);
            }
        }
    }

    private void store(int corner, int count, int rows) {
        int[] to = result;
        if (count < BATCH) {
            for (int i = 0; i < count * rows; i++) {
                to[corner + i / count * wordsPerRow + i % count] = words[i % count][i / count];
            }
            return;
        }
        int[] a = words[0];
        int[] b = words[1];
        int[] c = words[2];
        int[] d = words[3];
        for (int y = 0, at = corner; y < rows; y++, at += wordsPerRow) {
            to[at + 3] = d[y];
            to[at] = a[y];
            to[at + 1] = b[y];
            to[at + 2] = c[y];
        }
    }
}
