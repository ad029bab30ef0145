package io.renderfarm.server.imaging.resample;

import io.renderfarm.server.imaging.picture.Levels;
import java.util.Arrays;

/** How the resampler's sums become the bytes of a word of the result. */
enum Packing {
    /** Four neighbours in a JPEG's plane, whose sums are centred on zero. */
    PLANE(1, 4) {
        @Override
        void pack(int[][] sums, int count, int[] words) {
            for (int[] lane : sums) {
                RowMath.pushByte(words, count, lane, (128 << SHIFT) + HALF, SHIFT);
            }
        }
    },

    /** Red, green and blue. */
    OPAQUE(3, 3) {
        /** Overshoot is clipped, as libvips and ImageMagick do. */
        @Override
        void betweenPasses(int[][] row) {
            for (int[] channel : row) {
                RowMath.clip(channel, 255 << SHIFT);
            }
        }

        @Override
        void pack(int[][] sums, int count, int[] words) {
            Arrays.fill(words, 0, count, 255);
            for (int[] lane : sums) {
                RowMath.pushByte(words, count, lane, HALF, SHIFT);
            }
        }
    },

    /**
     * Alpha times 255, and red, green and blue times alpha. Overshoot is kept until the colour is divided by alpha
     * again, for clipping the two apart would tint the edges.
     */
    TRANSLUCENT(4, 4) {
        @Override
        void pack(int[][] sums, int count, int[] words) {
            for (int i = 0; i < count; i++) {
                int weight = sums[0][i];
                int alpha = Levels.round(weight * (1f / (255 << Kernel.BITS)));
                float gain = 255f / weight;
                words[i] = alpha == 0
                        ? 0
                        : alpha << 24
                                | Levels.round(sums[1][i] * gain) << 16
                                | Levels.round(sums[2][i] * gain) << 8
                                | Levels.round(sums[3][i] * gain);
            }
        }
    };

    /** Levels with no alpha are resampled with this many bits after the point. */
    static final int FRACTION_BITS = 6;

    private static final int SHIFT = Kernel.BITS + FRACTION_BITS;
    private static final int HALF = 1 << (SHIFT - 1);

    final int channels;

    /** The sums that go into one word. */
    final int bytes;

    Packing(int channels, int bytes) {
        this.channels = channels;
        this.bytes = bytes;
    }

    /** May change a row of the vertical pass's sums. */
    void betweenPasses(int[][] row) {}

    /** Makes a column of words from a column of sums for each of their bytes. */
    abstract void pack(int[][] sums, int count, int[] words);

    /** The words in a row of this many pixels. */
    int words(int width) {
        return (width * channels + bytes - 1) / bytes;
    }
}
