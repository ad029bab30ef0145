package io.renderfarm.server.imaging.picture;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A separable Lanczos-3 resampler in fixed point, weighted by alpha. It takes rows from top to bottom and holds only
 * the output rows under way, so a decoder can feed it without ever keeping the whole source. Both passes work on four
 * rows at a time, which quarters the stores of the first and the loop overhead of the second.
 */
public final class Lanczos {
    /** Rows of a size, which span {@code spanX} by {@code spanY} of their own pixels: no less than that size. */
    public record Source(Size size, double spanX, double spanY, boolean hasAlpha) {}

    private static final int BATCH = 4;

    private final ScalingStep.Plan plan;
    private final boolean copies;
    private final Lanes lanes;
    private final Kernel across;
    private final Kernel down;
    private final Picture result;

    /** Source rows that wait to be weighed, by row and then by plane. */
    private final long[][][] arrived;

    /** The sums of output rows {@code summed}, {@code summed + 1} and so on, by plane, at the source's width. */
    private final ArrayDeque<long[][]> open = new ArrayDeque<>();

    /** Complete sums that wait to be narrowed. */
    private final List<long[][]> complete = new ArrayList<>();

    private final ArrayDeque<long[][]> spare = new ArrayDeque<>();
    private final long[][][] narrowed;
    private int nextRow;
    private int summed;

    public Lanczos(Source source, ScalingStep.Plan plan) {
        Size kept = plan.kept();
        this.plan = plan;
        copies = source.spanX == plan.scaled().width()
                && source.spanY == plan.scaled().height();
        lanes = source.hasAlpha ? Lanes.TRANSLUCENT : Lanes.OPAQUE;
        across = Kernel.of(source.size.width(), source.spanX, plan.scaled().width(), plan.x(), kept.width());
        down = Kernel.of(source.size.height(), source.spanY, plan.scaled().height(), plan.y(), kept.height());
        result = new Picture(kept.width(), kept.height(), new int[Math.toIntExact(kept.pixels())], source.hasAlpha);
        arrived = new long[BATCH][lanes.planes][across.end(kept.width() - 1) - across.first()[0]];
        narrowed = new long[BATCH][lanes.planes][kept.width()];
    }

    /** Carries out a plan on a whole picture. */
    public static Picture scale(Picture picture, ScalingStep.Plan plan) {
        if (plan.scaled().equals(picture.size())) {
            return picture.crop(plan.x(), plan.y(), plan.kept());
        }
        Lanczos lanczos =
                new Lanczos(new Source(picture.size(), picture.width(), picture.height(), picture.hasAlpha()), plan);
        for (int y = 0; y < picture.height(); y++) {
            lanczos.add(picture.argb(), y * picture.width());
        }
        return lanczos.result();
    }

    /** The heap that resampling takes beside its result: the kernels and the rows under way. */
    public static long workingBytes(Size source, ScalingStep.Plan plan) {
        long rows = Math.min(plan.kept().height(), 10L * plan.scaled().height() / source.height() + 8) + 3 * BATCH;
        long sides = (long) source.width()
                + source.height()
                + plan.kept().width()
                + plan.kept().height();
        return 16 * rows * source.width() + 128 * sides;
    }

    /** Takes the source's next row, which starts at {@code offset}. */
    public void add(int[] argb, int offset) {
        int y = nextRow++;
        if (needs(y) && copies) {
            System.arraycopy(argb, offset + plan.x(), result.argb(), (y - plan.y()) * result.width(), result.width());
        } else if (needs(y)) {
            lanes.spread(argb, offset + across.first()[0], arrived[y % BATCH]);
            weighIfDue(y);
        }
    }

    /** Takes the next row of an opaque source as red, green and blue bytes. */
    public void addRgb(byte[] rgb, int offset) {
        int y = nextRow++;
        if (needs(y)) {
            Lanes.spreadRgb(rgb, offset + 3 * across.first()[0], arrived[y % BATCH][0]);
            if (copies) {
                lanes.gather(arrived[y % BATCH], result.argb(), (y - plan.y()) * result.width());
            } else {
                weighIfDue(y);
            }
        }
    }

    /** The picture, complete once every row has been added. */
    public Picture result() {
        return result;
    }

    private boolean needs(int y) {
        return y >= down.first()[0] && y < down.end(result.height() - 1);
    }

    private void weighIfDue(int y) {
        if (y % BATCH < BATCH - 1 && needs(y + 1)) {
            return;
        }
        while (summed + open.size() < result.height() && down.first()[summed + open.size()] <= y) {
            open.add(spare.isEmpty() ? new long[lanes.planes][arrived[0][0].length] : spare.remove());
        }
        int top = y - y % BATCH;
        int row = summed;
        for (long[][] sums : open) {
            for (int p = 0; p < sums.length; p++) {
                accumulate(
                        sums[p],
                        arrived[0][p],
                        arrived[1][p],
                        arrived[2][p],
                        arrived[3][p],
                        down.weight(row, top),
                        down.weight(row, top + 1),
                        down.weight(row, top + 2),
                        down.weight(row, top + 3));
            }
            row++;
        }
        while (!open.isEmpty() && down.end(summed) <= y + 1) {
            complete.add(open.remove());
            if (++summed % BATCH == 0 || summed == result.height()) {
                finish();
            }
        }
    }

    private void finish() {
        int last = complete.size() - 1;
        for (int p = 0; p < lanes.planes; p++) {
            for (long[][] sums : complete) {
                lanes.settle(sums[p]);
            }
            narrow(
                    p,
                    complete.get(0)[p],
                    complete.get(Math.min(1, last))[p],
                    complete.get(Math.min(2, last))[p],
                    complete.get(last)[p]);
        }
        for (int i = 0; i <= last; i++) {
            for (int p = 0; p < lanes.planes; p++) {
                lanes.settle(narrowed[i][p]);
                Arrays.fill(complete.get(i)[p], 0);
            }
            lanes.gather(narrowed[i], result.argb(), (summed - complete.size() + i) * result.width());
        }
        spare.addAll(complete);
        complete.clear();
    }

    /** Kept to one index and one type, which is what the JIT turns into vector instructions. */
    private static void accumulate(
            long[] sums, long[] a, long[] b, long[] c, long[] d, long wa, long wb, long wc, long wd) {
        for (int x = 0; x < sums.length; x++) {
            sums[x] += a[x] * wa + b[x] * wb + c[x] * wc + d[x] * wd;
        }
    }

    private void narrow(int plane, long[] a, long[] b, long[] c, long[] d) {
        int[] first = across.first();
        int[][] allWeights = across.weights();
        long[] toA = narrowed[0][plane];
        long[] toB = narrowed[1][plane];
        long[] toC = narrowed[2][plane];
        long[] toD = narrowed[3][plane];
        for (int x = 0; x < first.length; x++) {
            int[] weights = allWeights[x];
            int from = first[x] - first[0];
            long sumA = 0;
            long sumB = 0;
            long sumC = 0;
            long sumD = 0;
            for (int tap = 0; tap < weights.length; tap++) {
                long weight = weights[tap];
                sumA += a[from + tap] * weight;
                sumB += b[from + tap] * weight;
                sumC += c[from + tap] * weight;
                sumD += d[from + tap] * weight;
            }
            toA[x] = sumA;
            toB[x] = sumB;
            toC[x] = sumC;
            toD[x] = sumD;
        }
    }
}
