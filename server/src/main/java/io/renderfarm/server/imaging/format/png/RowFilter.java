package io.renderfarm.server.imaging.format.png;

import java.util.zip.DataFormatException;

/**
 * PNG's ways to predict a byte from the same byte of the pixels to its left, above it, and above that. They are in the
 * order of their numbers.
 */
enum RowFilter {
    NONE,
    SUB,
    UP,
    AVERAGE,
    PAETH;

    private static final RowFilter[] ALL = values();

    /** When a filter is chosen, one byte in this many is tried. It shares no factor with any pixel's length. */
    private static final int SAMPLING = 13;

    static RowFilter of(int number) throws DataFormatException {
        if (number < 0 || number >= ALL.length) {
            throw new DataFormatException("a row has an unknown filter");
        }
        return ALL[number];
    }

    /** The filter that leaves the smallest differences in a row, with {@code step} bytes in each pixel. */
    static RowFilter best(byte[] row, byte[] above, int step) {
        long[] costs = new long[ALL.length];
        for (int i = step, stride = row.length < 32 * SAMPLING ? 1 : SAMPLING; i < row.length; i += stride) {
            int left = row[i - step] & 255;
            int up = above[i] & 255;
            costs[0] += Math.abs(row[i]);
            costs[1] += Math.abs((byte) (row[i] - left));
            costs[2] += Math.abs((byte) (row[i] - up));
            costs[3] += Math.abs((byte) (row[i] - ((left + up) >> 1)));
            costs[4] += Math.abs((byte) (row[i] - Paeth.predict(left, up, above[i - step] & 255)));
        }
        int best = 0;
        for (int i = 1; i < costs.length; i++) {
            best = costs[i] < costs[best] ? i : best;
        }
        return ALL[best];
    }

    /** Writes this filter's number at {@code at}, and the filtered row after it. */
    @SuppressWarnings("EnumOrdinal") // The standard numbers them.
    void apply(byte[] row, byte[] above, int step, byte[] to, int at) {
        to[at] = (byte) ordinal();
        int start = at + 1;
        for (int i = 0; i < step; i++) {
            to[start + i] = (byte) (row[i] - atLeftEdge(above[i] & 255));
        }
        switch (this) {
            case NONE -> System.arraycopy(row, 0, to, start, row.length);
            case SUB -> subtract(row, row, step, step, to, start);
            case UP -> subtract(row, above, 0, step, to, start);
            case AVERAGE -> subtractAverage(row, above, step, to, start);
            case PAETH -> subtractPaeth(row, above, step, to, start);
        }
    }

    /** Restores a row in place, from the restored row above it. */
    void undo(byte[] row, byte[] above, int step) {
        for (int i = 0; i < step; i++) {
            row[i] += (byte) atLeftEdge(above[i] & 255);
        }
        switch (this) {
            case NONE -> {}
            case SUB -> Unfiltering.addLeft(row, step);
            case UP -> Unfiltering.addAbove(row, above, step);
            case AVERAGE -> Unfiltering.addAverage(row, above, step);
            case PAETH -> Unfiltering.addPaeth(row, above, step);
        }
    }

    private int atLeftEdge(int up) {
        return this == UP || this == PAETH ? up : this == AVERAGE ? up >> 1 : 0;
    }

    private static void subtract(byte[] row, byte[] other, int lag, int step, byte[] to, int start) {
        for (int i = step; i < row.length; i++) {
            to[start + i] = (byte) (row[i] - other[i - lag]);
        }
    }

    private static void subtractAverage(byte[] row, byte[] above, int step, byte[] to, int start) {
        for (int i = step; i < row.length; i++) {
            to[start + i] = (byte) (row[i] - (((row[i - step] & 255) + (above[i] & 255)) >> 1));
        }
    }

    private static void subtractPaeth(byte[] row, byte[] above, int step, byte[] to, int start) {
        for (int i = step; i < row.length; i++) {
            to[start + i] = (byte) (row[i] - Paeth.predict(row[i - step] & 255, above[i] & 255, above[i - step] & 255));
        }
    }
}
