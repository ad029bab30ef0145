package io.renderfarm.server.imaging.filter;

import io.renderfarm.api.plugin.Arguments;
import io.renderfarm.api.plugin.Parameter;
import io.renderfarm.server.imaging.picture.Levels;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.Step;
import io.renderfarm.server.imaging.picture.StepContext;
import java.util.Arrays;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;

/** The filters that map each of red, green and blue through one table of levels. */
record Curve(int[] table) implements Step {
    private static final Parameter<Double> FACTOR = Parameter.number("factor", 0, 100);
    private static final Parameter<Double> EXPONENT = Parameter.number("gamma", 0.01, 100);

    static final FilterType INVERT =
            FilterType.of("Makes a negative.", "invert", arguments -> of(level -> 255 - level));
    static final FilterType BRIGHTNESS = type(
            "Multiplies every level; 1 changes nothing.", "brightness=1.4", FACTOR, (level, factor) -> level * factor);
    static final FilterType CONTRAST = type(
            "Multiplies every level's distance from mid-gray; 1 changes nothing.",
            "contrast=1.6",
            FACTOR,
            (level, factor) -> (level - 127.5) * factor + 127.5);
    static final FilterType GAMMA = type(
            "Lightens the mid-tones above 1, and darkens them below.",
            "gamma=1.8",
            EXPONENT,
            (level, gamma) -> 255 * StrictMath.pow(level / 255, 1 / gamma));

    private static FilterType type(
            String summary, String example, Parameter<Double> parameter, DoubleBinaryOperator curve) {
        Function<Arguments, Step> factory = arguments -> {
            double value = arguments.get(parameter);
            return of(level -> curve.applyAsDouble(level, value));
        };
        return FilterType.of(summary, example, factory, parameter);
    }

    static Curve of(DoubleUnaryOperator curve) {
        int[] table = new int[256];
        Arrays.setAll(table, level -> Levels.round(curve.applyAsDouble(level)));
        return new Curve(table);
    }

    @Override
    public Picture apply(Picture input, StepContext context) {
        int[] in = input.argb();
        int[] out = new int[in.length];
        for (int i = 0; i < in.length; i++) {
            int pixel = in[i];
            out[i] = (pixel & 0xff000000)
                    | (table[(pixel >> 16) & 0xff] << 16)
                    | (table[(pixel >> 8) & 0xff] << 8)
                    | table[pixel & 0xff];
        }
        return input.with(out);
    }
}
