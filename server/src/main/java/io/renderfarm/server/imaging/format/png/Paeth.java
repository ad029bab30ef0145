package io.renderfarm.server.imaging.format.png;

import java.util.Arrays;

/**
 * PNG's Paeth predictor: of the bytes to the left, above and in the corner between them, the one nearest to {@code left
 * + up - corner}. It is looked up, as a photo's branches would be unforeseeable. A photo uses little of the table.
 */
final class Paeth {
    /** An odd number of cache lines, so that the middles of the rows do not compete for one place in the cache. */
    private static final int STRIDE = 9 * 64;

    private static final int MIDDLE = 255 * STRIDE + 255;

    /** By {@code up - corner} and {@code left - corner}, the prediction less the corner. */
    private static final byte[] TABLE = new byte[511 * STRIDE];

    static {
        for (int left = -255; left <= 255; left++) {
            TABLE[MIDDLE + left] = (byte) left;
        }
        // Left wins, but for a stretch that ends at up. Its far part goes to the corner, and the rest to up.
        for (int up = 1; up <= 255; up++) {
            int below = MIDDLE - up * STRIDE;
            int above = MIDDLE + up * STRIDE;
            int reach = Math.min(2 * up - 1, 255);
            System.arraycopy(TABLE, MIDDLE - 255, TABLE, above - 255, 511);
            Arrays.fill(TABLE, above - reach, above - up / 2, (byte) 0);
            Arrays.fill(TABLE, above - up / 2, above + up, (byte) up);
            System.arraycopy(TABLE, MIDDLE - 255, TABLE, below - 255, 511);
            Arrays.fill(TABLE, below + up / 2 + 1, below + reach + 1, (byte) 0);
            Arrays.fill(TABLE, below - up + 1, below + up / 2 + 1, (byte) -up);
        }
    }

    private Paeth() {}

    /** Takes values from 0 to 255. Only the result's lowest byte counts. */
    static int predict(int left, int up, int corner) {
        return corner + TABLE[(up - corner) * STRIDE + MIDDLE - corner + left];
    }
}
