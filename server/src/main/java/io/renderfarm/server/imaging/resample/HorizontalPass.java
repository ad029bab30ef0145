package io.renderfarm.server.imaging.resample;

import static io.renderfarm.server.imaging.resample.Kernel.BATCH;

/**
 * The second half of resampling. It gathers a strip of rows and turns it into columns, because whole columns can be
 * weighed with vector instructions and neighbours in a row cannot.
 */
final class HorizontalPass {
    /** Taller strips spread the cost of starting each loop, but leave the processor's cache. */
    private static final int TALLEST_STRIP = 128;

    private static final int MOST_STRIP_VALUES = 2 << 20;

    private final Kernel kernel;
    private final Packing packing;
    private final int height;
    private final int wordsPerRow;
    private final int[] result;
    private final Strip[] strips;
    private final int[][] sums;
    private final int[][] words;
    private int stripTop;
    private int rows;

    /** The result has {@code height} rows. */
    HorizontalPass(Kernel kernel, Strip.RowLayout layout, int height, Packing packing) {
        this.kernel = kernel;
        this.height = height;
        this.packing = packing;
        int stripHeight = stripHeight(layout.length() * packing.channels, height);
        wordsPerRow = packing.words(kernel.count());
        result = new int[Math.multiplyExact(wordsPerRow, height)];
        strips = new Strip[packing.channels];
        for (int channel = 0; channel < strips.length; channel++) {
            strips[channel] = new Strip(layout, kernel, stripHeight);
        }
        sums = new int[packing.bytes][stripHeight];
        words = new int[BATCH][stripHeight];
    }

    /** The most rows that are held at once, for each channel. One long kernel needs a whole strip as columns too. */
    static long rowsHeld(int valuesPerRow, int height) {
        return 3L * stripHeight(valuesPerRow, height) + 12;
    }

    private static int stripHeight(int valuesPerRow, int height) {
        int tallest = Math.max(1, Math.min(TALLEST_STRIP, MOST_STRIP_VALUES / valuesPerRow));
        int strips = (height + tallest - 1) / tallest;
        return (height + strips - 1) / strips;
    }

    /** Takes the vertical pass's next row, by channel, and may change it. */
    void add(int[][] row) {
        packing.betweenPasses(row);
        for (int channel = 0; channel < strips.length; channel++) {
            strips[channel].put(rows, row[channel]);
        }
        if (++rows == words[0].length || stripTop + rows == height) {
            finishStrip();
            stripTop += rows;
            rows = 0;
        }
    }

    /** Complete once every row has been added. */
    int[] result() {
        return result;
    }

    private void finishStrip() {
        for (int left = 0; left < wordsPerRow; left += BATCH) {
            int count = Math.min(BATCH, wordsPerRow - left);
            for (int i = 0; i < count; i++) {
                makeWords(left + i, words[i]);
            }
            store(stripTop * wordsPerRow + left, count);
        }
    }

    private void makeWords(int word, int[] to) {
        boolean plane = strips.length == 1;
        for (int lane = 0; lane < sums.length; lane++) {
            int x = plane ? Math.min(kernel.count() - 1, word * sums.length + lane) : word;
            weigh(strips[plane ? 0 : lane], x, sums[lane]);
        }
        packing.pack(sums, rows, to);
    }

    private void weigh(Strip from, int x, int[] to) {
        int[] weights = kernel.weights()[x];
        for (int tap = 0, at = kernel.first()[x]; tap < weights.length; tap += BATCH, at += BATCH) {
            int[] a = from.column(at);
            int[] b = from.column(at + 1);
            int[] c = from.column(at + 2);
            int[] d = from.column(at + 3);
            if (tap == 0) {
                RowMath.weigh(to, rows, a, b, c, d, weights, 0, 0);
            } else {
                RowMath.addWeighed(to, rows, a, b, c, d, weights, tap);
            }
        }
    }

    private void store(int corner, int count) {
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
