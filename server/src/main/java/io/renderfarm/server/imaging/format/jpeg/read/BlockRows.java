package io.renderfarm.server.imaging.format.jpeg.read;

import io.renderfarm.server.imaging.codec.BlockDecoder.BlockSink;
import io.renderfarm.server.imaging.format.jpeg.Zigzag;
import io.renderfarm.server.imaging.picture.Size;
import java.util.Arrays;

/**
 * Some rows of one channel's blocks, laid out as a sink takes them. After each row comes a spare line, to which the
 * coefficients go that are read but not wanted, so that storing one needs no test.
 */
final class BlockRows {
    /** Longer than any index that a step can land on. */
    private static final int INDEXES = 256;

    final int[] values;

    /** By zigzag index, where the coefficient of a row's first block lies. */
    final int[] places = new int[INDEXES];

    /** By zigzag index, what a coefficient is to be multiplied by. */
    final int[] factors = new int[64];

    /** The highest zigzag index that is wanted. */
    final int lastWanted;

    final int rowLength;
    final EdgeBlocks edges;

    /** How many rows the sink has been given. */
    int flushed;

    private final Size frequencies;

    private final int blocks;
    private final int stride;
    private final BlockSink sink;

    BlockRows(int blocks, int rows, Size frequencies, int[] quantisation, int scale, EdgeBlocks edges, BlockSink sink) {
        this.frequencies = frequencies;
        this.edges = edges;
        this.sink = sink;
        this.blocks = blocks;
        stride = blocks * frequencies.width();
        rowLength = stride * frequencies.height() + blocks;
        values = new int[rows * rowLength];
        lastWanted = lastWanted(frequencies);
        for (int k = 0; k < factors.length; k++) {
            factors[k] = quantisation[k] * scale;
        }
        Arrays.fill(places, rowLength - blocks);
        for (int k = 0; k <= lastWanted; k++) {
            if (wanted(k, frequencies)) {
                places[k] = Zigzag.down(k) * stride + Zigzag.across(k) * blocks;
            }
        }
    }

    static long heapBytes(int blocks, int rows, Size frequencies) {
        return 4L * blocks * rows * (frequencies.pixels() + 1);
    }

    static int lastWanted(Size frequencies) {
        int k = 63;
        while (!wanted(k, frequencies)) {
            k--;
        }
        return k;
    }

    private static boolean wanted(int k, Size frequencies) {
        int across = Zigzag.across(k);
        int down = Zigzag.down(k);
        return across < frequencies.width() && down < frequencies.height();
    }

    boolean isWanted(int k) {
        return wanted(k, frequencies);
    }

    /** Multiplies the values by their factors, for a reader that has not. */
    void dequantise() {
        for (int row = 0; row < values.length; row += rowLength) {
            for (int k = 0; k <= lastWanted; k++) {
                if (isWanted(k)) {
                    multiply(values, row + places[k], row + places[k] + blocks, factors[k]);
                }
            }
        }
    }

    private static void multiply(int[] values, int from, int to, int factor) {
        for (int i = from; i < to; i++) {
            values[i] *= factor;
        }
    }

    /** Hands the rows to the sink, and clears them. */
    void flush() {
        for (int at = 0; at < values.length; at += rowLength) {
            for (int x = edges.firstIn(flushed); x < edges.columns; x++) {
                replace(at + x, edges.repeated(x, flushed, values[at + x], factors, frequencies));
            }
            sink.add(values, at, stride);
            flushed++;
        }
        Arrays.fill(values, 0);
    }

    private void replace(int block, double[] coefficients) {
        for (int i = 0; i < frequencies.pixels(); i++) {
            values[block + i * blocks] = (int) Math.rint(coefficients[i]);
        }
    }
}
