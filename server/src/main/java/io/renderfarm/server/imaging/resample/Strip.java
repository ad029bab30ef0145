package io.renderfarm.server.imaging.resample;

/**
 * One channel of some rows, which are then read as columns from left to right. Only a few columns are held at once, so
 * that they stay in the processor's cache.
 */
final class Strip {
    /** The values in a line of the cache. */
    private static final int LINE = 16;

    private final RowLayout layout;
    private final Kernel kernel;
    private final int[] rows;

    /** An odd number of lines, so that a column's values do not compete for one place in the cache. */
    private final int stride;

    /** Column {@code x} is at {@code x % ring.length}, which is a power of 2. */
    private final int[][] ring;

    private int height;
    private int turned;

    /**
     * Where the columns lie in a row. The first of its equal parts has the columns {@code first}, {@code first + parts}
     * and so on; the second has those after them.
     *
     * @param parts 1 for pixels, and for a JPEG's blocks the frequencies
     */
    record RowLayout(int length, int parts, int first) {}

    /** Holds what a kernel reads. */
    Strip(RowLayout layout, Kernel kernel, int mostRows) {
        this.layout = layout;
        this.kernel = kernel;
        stride = ((layout.length + LINE - 1) / LINE | 1) * LINE;
        rows = new int[stride * mostRows];
        int columns = kernel.end() - kernel.first()[0];
        ring = new int[Integer.highestOneBit(2 * Math.min(columns, kernel.widest() + LINE * layout.parts) - 1)][];
        for (int i = 0; i < ring.length; i++) {
            ring[i] = new int[mostRows];
        }
    }

    /** Sets a row, which becomes the last. Columns are then read from the left again. */
    void put(int y, int[] row) {
        System.arraycopy(row, 0, rows, y * stride, layout.length);
        height = y + 1;
        turned = kernel.first()[0];
    }

    /** A column's samples. Beyond the last, which only a weight of zero reaches, it is any column. */
    int[] column(int x) {
        if (x >= turned) {
            turnUpTo(Math.min(x, kernel.end() - 1));
        }
        return ring[x & (ring.length - 1)];
    }

    /** Takes together the columns that share lines of the cache. */
    private void turnUpTo(int last) {
        int parts = layout.parts;
        while (turned <= last) {
            int end = Math.min(kernel.end(), turned + LINE * parts);
            for (int first = turned; first < turned + parts; first++) {
                int inRow = first - layout.first;
                int place = inRow % parts * (layout.length / parts) + inRow / parts;
                for (int x = first; x < end; x += parts) {
                    turn(place++, ring[x & (ring.length - 1)]);
                }
            }
            turned = end;
        }
    }

    private void turn(int place, int[] column) {
        int[] from = rows;
        int step = stride;
        for (int y = 0, at = place, count = height; y < count; y++, at += step) {
            column[y] = from[at] >> Kernel.BITS;
        }
    }
}
