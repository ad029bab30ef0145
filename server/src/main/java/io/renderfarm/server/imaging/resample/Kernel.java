package io.renderfarm.server.imaging.resample;

import io.renderfarm.api.internal.BoundedCache;
import java.util.Arrays;

/**
 * The fixed-point Lanczos-3 weights along one axis. Pixels beyond an edge repeat the edge.
 *
 * <p>Decoding a JPEG's blocks, enlarging its chroma and resampling are all linear, so the weights of pixels can be
 * turned into weights of the stored coefficients. One pass then does the work of all three.
 *
 * @param first for each output, the first value that it reads; it never decreases
 * @param weights for each output, padded with zeros to a multiple of {@link #BATCH}. A flat area keeps its level exactly.
 * @param end one past the last value that any output reads
 */
record Kernel(int[] first, int[][] weights, int end) {
    static final int BITS = 14;

    /** Values are weighed this many at a time. */
    static final int BATCH = 4;

    private static final int LOBES = 3;
    private static final int STEPS_PER_LOBE = 512;
    private static final int BLOCK = 8;
    private static final double[] CURVE = curve();
    private static final double[][] WAVES = waves();

    private static final long REMEMBERED_BYTES =
            Math.min(32 << 20, Runtime.getRuntime().maxMemory() / 32);

    /** A JPEG's two chroma planes share their kernels, and so do the photos of one camera. */
    private static final BoundedCache<Key, Kernel> RECENT =
            new BoundedCache<>(REMEMBERED_BYTES, Kernel::bytes, kernel -> {});

    private record Key(Axis axis, Stretch stretch, boolean aligned) {}

    /** With {@code aligned}, each output's first value is at a multiple of {@link #BATCH}. */
    static Kernel of(Axis axis, Stretch stretch, boolean aligned) {
        Key key = new Key(axis, stretch, aligned);
        Kernel kernel = RECENT.get(key);
        if (kernel == null) {
            kernel = make(axis, stretch, aligned);
            RECENT.put(key, kernel);
        }
        return kernel;
    }

    private static Kernel make(Axis axis, Stretch stretch, boolean aligned) {
        int count = stretch.count();
        double width = Math.max(1, stretch.step());
        int[] first = new int[count];
        int[][] weights = new int[count][];
        double[] exact = new double[Math.min(axis.samples(), (int) (2 * LOBES * width / axis.spacing()) + 4)];
        int[] rounded = new int[exact.length];
        int end = 0;
        for (int i = 0; i < count; i++) {
            double centre = stretch.start() + (i + 0.5) * stretch.step() - 0.5;
            double reach = stretch.keepsPixels() ? 0.5 : LOBES * width;
            int low = (int) Math.ceil(centre - reach);
            int high = (int) Math.floor(centre + reach);
            int from = lowerSample(axis, low);
            int length = upperSample(axis, high) - from + 1;
            Arrays.fill(exact, 0, length, 0);
            weighSamples(axis, low, high, centre, width, exact, from);
            quantise(exact, length, rounded);

            int each = axis.frequencies();
            int start = each == 0 ? from : from / BLOCK * each;
            int stop = each == 0 ? from + length : ((from + length - 1) / BLOCK + 1) * each;
            first[i] = aligned ? start - start % BATCH : start;
            weights[i] = new int[(stop - first[i] + BATCH - 1) / BATCH * BATCH];
            if (each == 0) {
                System.arraycopy(rounded, 0, weights[i], start - first[i], length);
            } else {
                weighCoefficients(rounded, length, from % BLOCK, each, weights[i], start - first[i]);
            }
            end = Math.max(end, stop);
        }
        return new Kernel(first, weights, end);
    }

    int count() {
        return first.length;
    }

    /** The most values that one output reads. */
    int widest() {
        int widest = 0;
        for (int[] each : weights) {
            widest = Math.max(widest, each.length);
        }
        return widest;
    }

    private long bytes() {
        return 256 + count() * (28L + 4L * weights[count() / 2].length);
    }

    /** As in libjpeg, a pixel of half-size chroma is 3/4 of its own sample and 1/4 of the nearer neighbour. */
    private static void weighSamples(Axis axis, int low, int high, double centre, double width, double[] to, int from) {
        double scale = STEPS_PER_LOBE / width;
        int last = axis.pixels() - 1;
        int lastSample = axis.samples() - 1;
        for (int at = low; at <= high; at++) {
            double place = Math.abs(at - centre) * scale;
            int step = (int) place;
            double weight = CURVE[step] + (place - step) * (CURVE[step + 1] - CURVE[step]);
            int pixel = Math.max(0, Math.min(last, at));
            if (axis.spacing() == 1) {
                to[pixel - from] += weight;
            } else if (axis.blended()) {
                int neighbour = Math.max(0, Math.min(lastSample, (pixel >> 1) + 2 * (pixel & 1) - 1));
                to[(pixel >> 1) - from] += 0.75 * weight;
                to[neighbour - from] += 0.25 * weight;
            } else {
                to[pixel / axis.spacing() - from] += weight;
            }
        }
    }

    private static int lowerSample(Axis axis, int pixel) {
        int inside = Math.max(0, Math.min(axis.pixels() - 1, pixel));
        return axis.blended() ? Math.max(0, inside - 1) / 2 : inside / axis.spacing();
    }

    private static int upperSample(Axis axis, int pixel) {
        int inside = Math.max(0, Math.min(axis.pixels() - 1, pixel));
        return axis.blended() ? Math.min(axis.samples() - 1, (inside + 1) / 2) : inside / axis.spacing();
    }

    /** Rounds the running sum, not each weight, so that rounding errors do not add up over a long kernel. */
    private static void quantise(double[] exact, int length, int[] rounded) {
        double total = 0;
        for (int i = 0; i < length; i++) {
            total += exact[i];
        }
        double scale = (1 << BITS) / total;
        double sum = 0;
        int given = 0;
        for (int i = 0; i < length; i++) {
            sum += exact[i];
            int due = round(sum * scale);
            rounded[i] = due - given;
            given = due;
        }
    }

    /** A coefficient's weight is that of its block's samples, each times the coefficient's wave there. */
    private static void weighCoefficients(int[] samples, int length, int phase, int each, int[] to, int offset) {
        for (int block = -phase, at = offset; block < length; block += BLOCK, at += each) {
            int from = Math.max(0, block);
            int stop = Math.min(length, block + BLOCK);
            for (int frequency = 0; frequency < each; frequency++) {
                double[] wave = WAVES[frequency];
                double sum = 0;
                for (int i = from; i < stop; i++) {
                    sum += samples[i] * wave[i - block];
                }
                to[at + frequency] = round(sum);
            }
        }
    }

    /** For weights only, which are far smaller than the offset. It is several times as fast as {@link Math#round}. */
    private static int round(double weight) {
        return (int) (weight + (0.5 + (1 << 24))) - (1 << 24);
    }

    /** StrictMath, because workers on different processors must make the same bytes. */
    private static double[] curve() {
        double[] curve = new double[LOBES * STEPS_PER_LOBE + 2];
        curve[0] = 1;
        for (int i = 1; i < LOBES * STEPS_PER_LOBE; i++) {
            double angle = Math.PI * i / STEPS_PER_LOBE;
            double third = StrictMath.sin(angle / 3);
            double sine = third * (3 - 4 * third * third);
            curve[i] = 3 * sine * third / (angle * angle);
        }
        return curve;
    }

    /** Scaled so that the flat one is exactly 1. A block's samples are then its coefficients' waves, divided by 8. */
    private static double[][] waves() {
        double[][] waves = new double[BLOCK][BLOCK];
        for (int frequency = 0; frequency < BLOCK; frequency++) {
            for (int x = 0; x < BLOCK; x++) {
                waves[frequency][x] =
                        frequency == 0 ? 1 : Math.sqrt(2) * StrictMath.cos((2 * x + 1) * frequency * Math.PI / 16);
            }
        }
        return waves;
    }
}
