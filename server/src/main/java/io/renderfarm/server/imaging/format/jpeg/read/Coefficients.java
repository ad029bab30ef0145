package io.renderfarm.server.imaging.format.jpeg.read;

import io.renderfarm.server.imaging.picture.Size;
import java.util.Arrays;

/**
 * One channel of a progressive JPEG while its scans are read. It keeps the values of the wanted coefficients, and of
 * the others only whether they are zero, which is all that it takes to step over them in a refining scan.
 */
final class Coefficients {
    /** The wanted coefficients of each block. They are the first in zigzag order. */
    final int kept;

    /** By row of blocks. */
    final short[][] values;

    /** By row of blocks, bit {@code k} for each coefficient that is not zero. */
    final long[][] nonzero;

    /** Takes the place of {@link #values} for the AC coefficients of the blocks that it holds. */
    final EdgeBlocks edges;

    /** For each coefficient, the lowest bit that scans have given, or -1. */
    private final int[] lowBits = new int[64];

    Coefficients(Size blocks, Size frequencies, EdgeBlocks edges) {
        this.edges = edges;
        kept = BlockRows.lastWanted(frequencies) + 1;
        // A block's last place takes the coefficients that are not kept.
        values = new short[blocks.height()][blocks.width() * (kept + 1)];
        nonzero = new long[blocks.height()][blocks.width()];
        Arrays.fill(lowBits, -1);
    }

    static long heapBytes(Size blocks, Size frequencies) {
        return blocks.pixels() * (2 * (BlockRows.lastWanted(frequencies) + 2) + 8);
    }

    /** Checks that a scan carries on where the earlier ones stopped. */
    void expect(JpegSegments.Scan scan) throws Declined {
        Declined.unless(scan.first() == 0 || lowBits[0] >= 0, "AC comes before DC");
        for (int k = scan.first(); k <= scan.last(); k++) {
            Declined.unless(lowBits[k] == (scan.highBit() == 0 ? -1 : scan.highBit()), "its scans are out of order");
            lowBits[k] = scan.lowBit();
        }
    }

    /** Hands on every row, if the scans have given every bit. */
    void flushTo(BlockRows rows) throws Declined {
        for (int bit : lowBits) {
            Declined.unless(bit == 0, "its scans leave bits out");
        }
        for (short[] row : values) {
            for (int k = 0; k < kept; k++) {
                if (rows.isWanted(k)) {
                    copy(row, k, rows.factors[k], rows.values, rows.places[k]);
                }
            }
            rows.flush();
        }
    }

    private void copy(short[] row, int k, int factor, int[] to, int place) {
        for (int from = k, at = place; from < row.length; from += kept + 1) {
            to[at++] = row[from] * factor;
        }
    }
}
