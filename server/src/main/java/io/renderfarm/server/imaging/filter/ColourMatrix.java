package io.renderfarm.server.imaging.filter;

import io.renderfarm.api.plugin.Parameter;
import io.renderfarm.server.imaging.picture.Levels;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.Step;
import io.renderfarm.server.imaging.picture.StepContext;
import java.util.Arrays;

/**
 * The filters that mix channels. Sepia and saturation have the coefficients of the CSS filters of those names.
 *
 * @param rows 4 by 5: for each of red, green, blue and alpha, the weights of those four and then a constant level
 */
record ColourMatrix(double[] rows) implements Step {
    private static final Parameter<Double> AMOUNT =
            Parameter.number("amount", 0, 1).orElse("1");
    private static final Parameter<Double> FACTOR = Parameter.number("factor", 0, 100);
    private static final Parameter<double[]> VALUES = Parameters.numbers(
            "values",
            "3 rows of 3 weights (R,G,B), 3 rows of 4 (R,G,B and a level to add) or 4 rows of 5 (R,G,B,A and a level)",
            count -> count == 9 || count == 12 || count == 20);

    static final FilterType SEPIA = FilterType.of(
            "Tones like an old photograph.",
            "sepia",
            arguments -> towards(arguments.get(AMOUNT), 0.393, 0.769, 0.189, 0.349, 0.686, 0.168, 0.272, 0.534, 0.131),
            AMOUNT);
    static final FilterType SATURATION = FilterType.of(
            "Multiplies the strength of colours; 0 is gray and 1 changes nothing.",
            "saturation=1.8",
            arguments ->
                    towards(1 - arguments.get(FACTOR), 0.213, 0.715, 0.072, 0.213, 0.715, 0.072, 0.213, 0.715, 0.072),
            FACTOR);
    static final FilterType CUSTOM = FilterType.of(
                    "Makes each channel a weighted sum of all of them.",
                    "matrix=0,0,1,0,1,0,1,0,0",
                    arguments -> of(arguments.get(VALUES)),
                    VALUES)
            .takingList();

    /** The 3 by 3 matrix that lies {@code amount} of the way from no change to {@code target}. */
    private static ColourMatrix towards(double amount, double... target) {
        double[] mixed = new double[9];
        Arrays.setAll(mixed, i -> amount * target[i] + (i % 4 == 0 ? 1 - amount : 0));
        return of(mixed);
    }

    private static ColourMatrix of(double[] values) {
        if (values.length == 20) {
            return new ColourMatrix(values);
        }
        int columns = values.length / 3;
        double[] rows = new double[20];
        for (int row = 0; row < 3; row++) {
            System.arraycopy(values, row * columns, rows, row * 5, 3);
            rows[row * 5 + 4] = columns == 4 ? values[row * 4 + 3] : 0;
        }
        rows[18] = 1;
        return new ColourMatrix(rows);
    }

    @Override
    public Picture apply(Picture input, StepContext context) {
        long[] weights = new long[20];
        Arrays.setAll(weights, i -> Math.round(rows[i] * 0x10000));
        int[] in = input.argb();
        int[] out = new int[in.length];
        for (int i = 0; i < in.length; i++) {
            int pixel = in[i];
            out[i] = (mix(weights, 15, pixel) << 24)
                    | (mix(weights, 0, pixel) << 16)
                    | (mix(weights, 5, pixel) << 8)
                    | mix(weights, 10, pixel);
        }
        return input.with(out, true).trimAlpha();
    }

    private static int mix(long[] weights, int row, int pixel) {
        long sum = weights[row] * ((pixel >> 16) & 0xff)
                + weights[row + 1] * ((pixel >> 8) & 0xff)
                + weights[row + 2] * (pixel & 0xff)
                + weights[row + 3] * (pixel >>> 24)
                + weights[row + 4];
        return Levels.clamp((int) ((sum + 0x8000) >> 16));
    }
}
