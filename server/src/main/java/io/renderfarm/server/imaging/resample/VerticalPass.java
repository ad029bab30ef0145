package io.renderfarm.server.imaging.resample;

import static io.renderfarm.server.imaging.resample.Kernel.BATCH;

import java.util.ArrayDeque;

/**
 * The first half of resampling. It takes rows from top to bottom and adds each to the output rows under way, so a
 * decoder can feed it without ever keeping the whole source.
 */
final class VerticalPass {
    private static final int HALF = 1 << (Kernel.BITS - 1);

    private final Kernel kernel;
    private final int width;
    private final HorizontalPass next;

    /** Source rows that wait to be weighed, by channel and then by row. */
    private final int[][][] arrived;

    /** The sums of output rows {@code finished}, {@code finished + 1} and so on, by channel. */
    private final ArrayDeque<int[][]> open = new ArrayDeque<>();

    private final ArrayDeque<int[][]> spare = new ArrayDeque<>();
    private int row;
    private int finished;

    VerticalPass(Axis axis, Stretch stretch, int channels, int width, HorizontalPass next) {
        kernel = Kernel.of(axis, stretch, true);
        this.width = width;
        this.next = next;
        arrived = new int[channels][BATCH][width];
    }

    /** The most rows that are held at once, for each channel, if a source row reaches over this many pixels. */
    static long rowsHeld(Stretch stretch, int reach) {
        return Math.min(stretch.count(), (long) ((reach + 12) / stretch.step()) + 8) + BATCH;
    }

    /** Whether the next row counts. One that does not need not be filled in. */
    boolean needsRow() {
        return row >= kernel.first()[0] && row < kernel.end();
    }

    /** Where a channel of the next row is to be put. */
    int[] nextRow(int channel) {
        return arrived[channel][row % BATCH];
    }

    /** Takes the next row. */
    void advance() {
        if (needsRow() && (row % BATCH == BATCH - 1 || row == kernel.end() - 1)) {
            weigh(row - row % BATCH);
        }
        row++;
    }

    private void weigh(int top) {
        int output = finished;
        for (int[][] sums : open) {
            add(sums, output, top - kernel.first()[output]);
            output++;
        }
        passOn(top);
        for (; output < kernel.count() && kernel.first()[output] == top; output++) {
            int[][] sums = spare.isEmpty() ? new int[arrived.length][width] : spare.remove();
            for (int channel = 0; channel < sums.length; channel++) {
                int[][] rows = arrived[channel];
                RowMath.weigh(
                        sums[channel], width, rows[0], rows[1], rows[2], rows[3], kernel.weights()[output], HALF, 0);
            }
            open.add(sums);
            passOn(top);
        }
    }

    private void add(int[][] sums, int output, int at) {
        for (int channel = 0; channel < sums.length; channel++) {
            int[][] rows = arrived[channel];
            RowMath.addWeighed(sums[channel], width, rows[0], rows[1], rows[2], rows[3], kernel.weights()[output], at);
        }
    }

    private void passOn(int top) {
        while (!open.isEmpty() && kernel.first()[finished] + kernel.weights()[finished].length <= top + BATCH) {
            finished++;
            int[][] sums = open.remove();
            next.add(sums);
            spare.add(sums);
        }
    }
}
