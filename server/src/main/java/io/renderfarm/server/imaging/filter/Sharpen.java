package io.renderfarm.server.imaging.filter;

import io.renderfarm.api.plugin.Parameter;
import io.renderfarm.server.imaging.picture.Levels;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.Step;
import io.renderfarm.server.imaging.picture.StepContext;

/** An unsharp mask: each level moves away from its blurred surroundings. Alpha stays, and hidden colours have no say. */
record Sharpen(double sigma, double amount) implements Step {
    private static final Parameter<Double> SIGMA =
            Parameter.number("sigma", 0.1, 20).orElse("0.6");
    private static final Parameter<Double> AMOUNT =
            Parameter.number("amount", 0, 20).orElse("1");

    static final FilterType TYPE = FilterType.of(
            "Sharpens with an unsharp mask; the defaults suit a picture that was just scaled down.",
            "sharpen=1.5,2",
            arguments -> new Sharpen(arguments.get(SIGMA), arguments.get(AMOUNT)),
            SIGMA,
            AMOUNT);

    @Override
    public Picture apply(Picture input, StepContext context) {
        Gaussian gaussian = new Gaussian(input, sigma);
        int gain = (int) Math.round(amount * 1024);
        int[] out = new int[input.argb().length];
        int[] row = new int[input.width()];
        for (int y = 0; y < input.height(); y++) {
            int[][] planes = gaussian.row(y);
            System.arraycopy(input.argb(), y * row.length, row, 0, row.length);
            for (int plane = 0; plane < Gaussian.ALPHA; plane++) {

                push(planes[plane], row, 8 * plane, gain);
                clamp(planes[plane]);
                replace(row, planes[plane], 8 * plane, ~(0xff << (8 * plane)));
            }
            System.arraycopy(row, 0, out, y * row.length, row.length);
        }
        return input.with(out);
    }

    // Three loops, as HotSpot vectorises only short ones.
    private static void push(int[] blurred, int[] row, int shift, int gain) {
        for (int x = 0; x < row.length; x++) {
            int level = (row[x] >> shift) & 0xff;
            blurred[x] = level + ((((level << 8) - blurred[x]) * gain + (1 << 17)) >> 18);
        }
    }

    private static void clamp(int[] levels) {
        for (int x = 0; x < levels.length; x++) {
            levels[x] = Levels.clamp(levels[x]);
        }
    }

    private static void replace(int[] row, int[] levels, int shift, int others) {
        for (int x = 0; x < row.length; x++) {
            row[x] = (row[x] & others) | (levels[x] << shift);
        }
    }
}
