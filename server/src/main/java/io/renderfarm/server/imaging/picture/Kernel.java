package io.renderfarm.server.imaging.picture;

/**
 * The fixed-point Lanczos-3 weights along one axis. Samples beyond an edge repeat the edge.
 *
 * @param first for each output sample, the first input sample that it reads
 * @param weights for each output sample; they add up to exactly {@code 1 << BITS}, so a flat area keeps its level
 */
record Kernel(int[] first, int[][] weights) {
    static final int BITS = 12;
    private static final int LOBES = 3;

    /** The weights of {@code count} samples from {@code offset}, when {@code from} samples that span {@code span} become {@code to}. */
    static Kernel of(int from, double span, int to, int offset, int count) {
        double step = span / to;
        double stretch = Math.max(1, step);
        int[] first = new int[count];
        int[][] weights = new int[count][];
        for (int i = 0; i < count; i++) {
            double centre = (offset + i + 0.5) * step - 0.5;
            double reach = span == to ? 0 : LOBES * stretch;
            int low = (int) Math.ceil(centre - reach);
            int high = (int) Math.floor(centre + reach);
            first[i] = Math.max(0, Math.min(from - 1, low));
            double[] exact = new double[Math.min(from - 1, high) - first[i] + 1];
            for (int at = low; at <= high; at++) {
                exact[Math.min(from - 1, Math.max(0, at)) - first[i]] += lanczos((at - centre) / stretch);
            }
            weights[i] = quantise(exact);
        }
        return new Kernel(first, weights);
    }

    /** One past the last input sample that output sample {@code i} reads. */
    int end(int i) {
        return first[i] + weights[i].length;
    }

    /** The weight of input sample {@code at} in output sample {@code i}, which is 0 beyond its reach. */
    int weight(int i, int at) {
        return at < first[i] || at >= end(i) ? 0 : weights[i][at - first[i]];
    }

    /** StrictMath, because workers on different processors must make the same bytes. */
    private static double lanczos(double x) {
        double angle = Math.PI * x;
        double third = StrictMath.sin(angle / 3);
        double sine = third * (3 - 4 * third * third);
        return x == 0 ? 1 : 3 * sine * third / (angle * angle);
    }

    /** Rounds the running sum, not each weight, so that rounding errors do not add up over a long kernel. */
    private static int[] quantise(double[] exact) {
        double total = 0;
        for (double weight : exact) {
            total += weight;
        }
        int[] rounded = new int[exact.length];
        double sum = 0;
        int given = 0;
        for (int i = 0; i < exact.length; i++) {
            sum += exact[i];
            rounded[i] = (int) Math.round(sum / total * (1 << BITS)) - given;
            given += rounded[i];
        }
        return rounded;
    }
}
