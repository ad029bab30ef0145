package io.renderfarm.server.imaging.format.jpeg.read;

import io.renderfarm.server.imaging.format.jpeg.Zigzag;
import io.renderfarm.server.imaging.picture.Size;
import java.util.Arrays;

/**
 * One channel's blocks that reach beyond the picture's right or bottom edge. An encoder may fill their hidden part with
 * anything, and their lowest frequencies alone would mix that into the picture. So scans keep all their coefficients
 * here, and they are replaced by those of a block whose hidden part repeats the edge.
 */
final class EdgeBlocks {
    private static final int SIDE = 8;
    private static final int COEFFICIENTS = SIDE * SIDE;

    /** A block's last place takes whatever a scan does not want. */
    static final int STRIDE = COEFFICIENTS + 1;

    /** By how many samples are visible, less one: how much of each frequency becomes each other one. */
    private static final double[][][] REPEATING = repeating();

    /** The quantised AC coefficients of each block, in zigzag order. */
    final short[] coefficients;

    /** How many blocks in a row hold a part of the picture. */
    final int columns;

    private final int rows;
    private final int visibleAcross;
    private final int visibleDown;
    private final double[] sums = new double[COEFFICIENTS];

    EdgeBlocks(Size samples) {
        columns = (samples.width() - 1) / SIDE + 1;
        rows = (samples.height() - 1) / SIDE + 1;
        visibleAcross = samples.width() - SIDE * (columns - 1);
        visibleDown = samples.height() - SIDE * (rows - 1);
        coefficients = new short[STRIDE * (rows + columns - 1)];
    }

    static long heapBytes(Size blocks) {
        return 2L * STRIDE * (blocks.width() + blocks.height());
    }

    /** The first of these blocks in a row. The others follow it, up to {@link #columns}. */
    int firstIn(int row) {
        if (row == rows - 1 && visibleDown < SIDE) {
            return 0;
        }
        return row < rows && visibleAcross < SIDE ? columns - 1 : columns;
    }

    /** Where one of them starts among the coefficients. Those of one row follow each other. */
    int offset(int column, int row) {
        return STRIDE * (row == rows - 1 ? row + column : row);
    }

    /**
     * The wanted coefficients that one of them would have if its hidden part repeated the edge, row after row. The array
     * is used again.
     *
     * @param dc already multiplied by its factor
     */
    double[] repeated(int column, int row, int dc, int[] factors, Size wanted) {
        double[][] across = REPEATING[(column == columns - 1 ? visibleAcross : SIDE) - 1];
        double[][] down = REPEATING[(row == rows - 1 ? visibleDown : SIDE) - 1];
        int at = offset(column, row);
        Arrays.fill(sums, 0);
        sums[0] = dc;
        for (int k = nextNonzero(at, 1); k < COEFFICIENTS; k = nextNonzero(at, k + 1)) {
            add((double) coefficients[at + k] * factors[k], across[Zigzag.across(k)], down[Zigzag.down(k)], wanted);
        }
        return sums;
    }

    private int nextNonzero(int at, int from) {
        int k = from;
        while (k < COEFFICIENTS && coefficients[at + k] == 0) {
            k++;
        }
        return k;
    }

    private void add(double coefficient, double[] across, double[] down, Size wanted) {
        for (int u = 0, v = 0; v < wanted.height(); ) {
            sums[v * wanted.width() + u] += coefficient * across[u] * down[v];
            if (++u == wanted.width()) {
                u = 0;
                v++;
            }
        }
    }

    /** StrictMath, because workers on different processors must make the same bytes. */
    private static double[][][] repeating() {
        double[][] waves = new double[SIDE][SIDE];
        for (int i = 0; i < COEFFICIENTS; i++) {
            int frequency = i / SIDE;
            int x = i % SIDE;
            waves[frequency][x] =
                    frequency == 0 ? Math.sqrt(0.125) : StrictMath.cos((2 * x + 1) * frequency * Math.PI / 16) / 2;
        }
        double[][][] shares = new double[SIDE][SIDE][SIDE];
        for (int last = 0; last < shares.length; last++) {
            for (int i = 0; i < COEFFICIENTS; i++) {
                for (int x = 0; x < SIDE; x++) {
                    shares[last][i / SIDE][i % SIDE] += waves[i / SIDE][Math.min(x, last)] * waves[i % SIDE][x];
                }
            }
        }
        return shares;
    }
}
