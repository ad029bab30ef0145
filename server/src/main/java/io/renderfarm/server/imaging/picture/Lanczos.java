package io.renderfarm.server.imaging.picture;

import java.util.ArrayDeque;
import java.util.Arrays;

/**
 * A separable Lanczos-3 resampler in fixed point, weighted by alpha. It takes rows from top to bottom and holds only
 * the output rows under way, so a decoder can feed it without ever keeping the whole source.
 */
public final class Lanczos {
    /** Rows of a size, which span {@code spanX} by {@code spanY} of their own pixels: no less than that size. */
    public record Source(Size size, double spanX, double spanY, boolean hasAlpha) {}

    private final ScalingStep.Plan plan;
    private final boolean copies;
    private final Lanes lanes;
    private final Kernel across;
    private final Kernel down;
    private final Picture result;
    private final long[][] spread;
    private final long[][] narrowed;

    /** The sums of output rows {@code finished}, {@code finished + 1} and so on, at the source's width. */
    private final ArrayDeque<long[][]> open = new ArrayDeque<>();

    private final ArrayDeque<long[][]> spare = new ArrayDeque<>();
    private int finished;
    private int nextRow;

    public Lanczos(Source source, ScalingStep.Plan plan) {
        boolean hasAlpha = source.hasAlpha;
        this.plan = plan;
        copies = source.spanX == plan.scaled().width() && source.spanY == plan.scaled().height();
        Size kept = plan.kept();
        lanes = hasAlpha ? Lanes.TRANSLUCENT : Lanes.OPAQUE;
        across = Kernel.of(source.size.width(), source.spanX, plan.scaled().width(), plan.x(), kept.width());
        down = Kernel.of(source.size.height(), source.spanY, plan.scaled().height(), plan.y(), kept.height());
        result = new Picture(kept.width(), kept.height(), new int[Math.toIntExact(kept.pixels())], hasAlpha);
        spread = new long[lanes.planes][across.end(kept.width() - 1) - across.first()[0]];
        narrowed = new long[lanes.planes][kept.width()];
    }

    /** Carries out a plan on a whole picture. */
    public static Picture scale(Picture picture, ScalingStep.Plan plan) {
        if (plan.scaled().equals(picture.size())) {
            return picture.crop(plan.x(), plan.y(), plan.kept());
        }
        Lanczos lanczos = new Lanczos(new Source(picture.size(), picture.width(), picture.height(), picture.hasAlpha()), plan);
        for (int y = 0; y < picture.height(); y++) {
            lanczos.add(picture.argb(), y * picture.width());
        }
        return lanczos.result();
    }

    /** Takes the source's next row, which starts at {@code offset}. */
    public void add(int[] argb, int offset) {
        if (copies) {
            int y = nextRow++ - plan.y();
            if (y >= 0 && y < result.height()) {
                System.arraycopy(argb, offset + plan.x(), result.argb(), y * result.width(), result.width());
            }
        } else if (advance()) {
            lanes.spread(argb, offset + across.first()[0], spread);
            distribute();
        }
    }

    /** Takes the next row of an opaque source as red, green and blue bytes. */
    public void addRgb(byte[] rgb, int offset) {
        if (copies) {
            int y = nextRow++ - plan.y();
            if (y >= 0 && y < result.height()) {
                Lanes.spreadRgb(rgb, offset + 3 * plan.x(), spread[0]);
                lanes.gather(spread, result.argb(), y * result.width());
            }
        } else if (advance()) {
            Lanes.spreadRgb(rgb, offset + 3 * across.first()[0], spread[0]);
            distribute();
        }
    }

    /** The heap that resampling takes beside its result: the kernels and the rows under way. */
    public static long workingBytes(Size source, ScalingStep.Plan plan) {
        long rows = Math.min(plan.kept().height(), 6L * plan.scaled().height() / source.height() + 8) + 2;
        long sides = (long) source.width() + source.height() + plan.kept().width() + plan.kept().height();
        return 16 * rows * source.width() + 64 * sides;
    }

    /** Opens the output rows that start with the next source row, and says whether any needs it. */
    private boolean advance() {
        int y = nextRow++;
        while (finished + open.size() < result.height() && down.first()[finished + open.size()] <= y) {
            open.add(spare.isEmpty() ? new long[lanes.planes][spread[0].length] : spare.remove());
        }
        return !open.isEmpty();
    }

    private void distribute() {
        int y = nextRow - 1;
        int row = finished;
        for (long[][] sums : open) {
            long weight = down.weights()[row][y - down.first()[row]];
            for (int plane = 0; plane < sums.length; plane++) {
                accumulate(sums[plane], spread[plane], weight);
            }
            row++;
        }
        while (!open.isEmpty() && down.end(finished) == nextRow) {
            finish(open.remove());
        }
    }

    /** The picture, complete once every row has been added. */
    public Picture result() {
        return result;
    }

    private void finish(long[][] sums) {
        for (int plane = 0; plane < sums.length; plane++) {
            lanes.settle(sums[plane]);
            narrow(sums[plane], narrowed[plane]);
            lanes.settle(narrowed[plane]);
            Arrays.fill(sums[plane], 0);
        }
        lanes.gather(narrowed, result.argb(), finished++ * result.width());
        spare.add(sums);
    }

    /** Kept to one index and one type, which is what the JIT turns into vector instructions. */
    private static void accumulate(long[] sums, long[] row, long weight) {
        for (int x = 0; x < sums.length; x++) {
            sums[x] += row[x] * weight;
        }
    }

    private void narrow(long[] row, long[] sums) {
        int[] first = across.first();
        for (int x = 0; x < sums.length; x++) {
            int[] weights = across.weights()[x];
            int from = first[x] - first[0];
            long sum = 0;
            for (int tap = 0; tap < weights.length; tap++) {
                sum += row[from + tap] * weights[tap];
            }
            sums[x] = sum;
        }
    }
}
