package io.renderfarm.server.imaging.filter;

import io.renderfarm.api.plugin.Parameter;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.ScalingStep;
import io.renderfarm.server.imaging.picture.Size;
import io.renderfarm.server.imaging.picture.StepContext;
import java.util.Arrays;

/** A Gaussian blur. A wide one is done on a smaller copy, so its cost does not grow with sigma. */
record Blur(double sigma) implements Spreading {
    private static final Parameter<Double> SIGMA = Parameter.number("sigma", 0, 1000);
    private static final double WIDEST_DIRECT = 12;
    private static final double SMALL_SIGMA = 4;
    private static final int BORDER = 3;

    static final FilterType TYPE = FilterType.of(
            "Blurs with a Gaussian of sigma pixels.", "blur=4", arguments -> new Blur(arguments.get(SIGMA)), SIGMA);

    @Override
    public int reach() {
        return Gaussian.radius(sigma);
    }

    @Override
    public Picture apply(Picture input, StepContext context) throws RenderException {
        if (sigma <= WIDEST_DIRECT) {
            return sigma == 0 ? input : blur(input, sigma);
        }
        int shrink = (int) (sigma / SMALL_SIGMA);
        Picture blurred = blur(shrunk(input, shrink), sigma / shrink);
        Size grown = new Size(blurred.width() * shrink, blurred.height() * shrink);
        return context.scale(blurred, new ScalingStep.Plan(grown, BORDER * shrink, BORDER * shrink, input.size()));
    }

    /** The means of squares, with a border of repeated edge pixels that keeps the edges as a direct blur has them. */
    private static Picture shrunk(Picture input, int side) {
        int width = (input.width() + side - 1) / side + 2 * BORDER;
        int height = (input.height() + side - 1) / side + 2 * BORDER;
        int[] means = new int[width * height];
        Average mean = new Average();
        for (int i = 0; i < means.length; i++) {
            int left = (i % width - BORDER) * side;
            int top = (i / width - BORDER) * side;
            for (int y = top; y < top + side; y++) {
                for (int x = left; x < left + side; x++) {
                    mean.add(Pixels.nearest(input, x, y), 1);
                }
            }
            means[i] = mean.take();
        }
        return new Picture(width, height, means, input.hasAlpha());
    }

    private static Picture blur(Picture input, double sigma) {
        Gaussian gaussian = new Gaussian(input, sigma);
        int[] out = new int[input.argb().length];
        int[] row = new int[input.width()];
        for (int y = 0; y < input.height(); y++) {
            int[][] planes = gaussian.row(y);
            if (input.hasAlpha()) {
                int[] alpha = planes[Gaussian.ALPHA];
                for (int x = 0; x < row.length; x++) {
                    row[x] = ((alpha[x] + 127) / 255) << 24;
                }
            } else {
                Arrays.fill(row, 0xff000000);
            }
            for (int plane = 0; plane < Gaussian.ALPHA; plane++) {

                pack(row, planes[plane], 8 * plane);
            }
            System.arraycopy(row, 0, out, y * row.length, row.length);
        }
        return input.with(out);
    }

    private static void pack(int[] row, int[] plane, int shift) {
        for (int x = 0; x < row.length; x++) {
            row[x] |= ((plane[x] + 0x80) >> 8) << shift;
        }
    }
}
