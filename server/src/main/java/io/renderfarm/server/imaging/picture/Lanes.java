package io.renderfarm.server.imaging.picture;

/**
 * How pixels lie in longs while they are resampled. Several channels share a long, with room between them, so one
 * multiplication weighs them all; a borrow from a negative weight is paid back by the end of the sum.
 */
enum Lanes {
    /** One plane: red, green and blue in 21 bits each. */
    OPAQUE(1) {
        private static final long EACH = 1L << 42 | 1L << 21 | 1L;

        /** Lifts every lane by 128 levels, which makes undershoot positive, and by a half for rounding. */
        private static final long BIAS = EACH * (257L << (Kernel.BITS - 1));

        @Override
        void spread(int[] argb, int from, long[][] planes) {
            long[] plane = planes[0];
            for (int x = 0; x < plane.length; x++) {
                long pixel = argb[from + x];
                plane[x] = (pixel & 0xff0000) << 26 | (pixel & 0xff00) << 13 | (pixel & 0xff);
            }
        }

        @Override
        void settle(long[] sums) {
            for (int x = 0; x < sums.length; x++) {
                // Each lane holds level + 384 in 10 bits: bit 9 says "at least 128", and bits 7 and 8 the rest.
                long lifted = (((sums[x] + BIAS) >>> Kernel.BITS) & (EACH * 511)) + EACH * 384;
                long notBelow = (lifted >>> 9) & EACH;
                long above = (lifted >>> 8) & notBelow;
                sums[x] = (lifted | ((above << 8) - above)) & ((notBelow << 8) - notBelow);
            }
        }

        @Override
        void gather(long[][] planes, int[] argb, int to) {
            long[] plane = planes[0];
            for (int x = 0; x < plane.length; x++) {
                long lanes = plane[x];
                argb[to + x] =
                        0xff000000 | (int) ((lanes >>> 26 & 0xff0000) | (lanes >>> 13 & 0xff00) | (lanes & 0xff));
            }
        }
    },

    /**
     * Two planes of two signed 32-bit lanes, each colour multiplied by alpha. Overshoot is kept until the colour is
     * divided by alpha again, for clipping the two apart would tint the edges.
     */
    TRANSLUCENT(2) {
        @Override
        void spread(int[] argb, int from, long[][] planes) {
            for (int x = 0; x < planes[0].length; x++) {
                int pixel = argb[from + x];
                int alpha = pixel >>> 24;
                planes[0][x] = pair(alpha * 255, alpha * (pixel >> 16 & 255));
                planes[1][x] = pair(alpha * (pixel >> 8 & 255), alpha * (pixel & 255));
            }
        }

        @Override
        void settle(long[] sums) {
            int half = 1 << (Kernel.BITS - 1);
            for (int x = 0; x < sums.length; x++) {
                sums[x] = pair((high(sums[x]) + half) >> Kernel.BITS, ((int) sums[x] + half) >> Kernel.BITS);
            }
        }

        @Override
        void gather(long[][] planes, int[] argb, int to) {
            for (int x = 0; x < planes[0].length; x++) {
                int weight = high(planes[0][x]);
                int alpha = level(weight / 255f);
                float gain = 255f / weight;
                argb[to + x] = alpha == 0
                        ? 0
                        : alpha << 24
                                | level((int) planes[0][x] * gain) << 16
                                | level(high(planes[1][x]) * gain) << 8
                                | level((int) planes[1][x] * gain);
            }
        }
    };

    final int planes;

    Lanes(int planes) {
        this.planes = planes;
    }

    /** Fills the planes with the pixels that start at {@code from}. */
    abstract void spread(int[] argb, int from, long[][] planes);

    /** Turns weighted sums back into what {@link #spread} makes. */
    abstract void settle(long[] sums);

    /** The reverse of {@link #spread}. */
    abstract void gather(long[][] planes, int[] argb, int to);

    /** What {@link #OPAQUE} spreads, from red, green and blue bytes. */
    static void spreadRgb(byte[] rgb, int from, long[] plane) {
        for (int x = 0; x < plane.length; x++) {
            int at = from + 3 * x;
            plane[x] = (rgb[at] & 255L) << 42 | (rgb[at + 1] & 255L) << 21 | (rgb[at + 2] & 255L);
        }
    }

    private static long pair(int high, int low) {
        return ((long) high << 32) + low;
    }

    private static int high(long pair) {
        return (int) ((pair - (int) pair) >> 32);
    }

    private static int level(float value) {
        return Math.max(0, Math.min(255, (int) (value + 0.5f)));
    }
}
