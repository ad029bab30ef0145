package io.renderfarm.server.imaging.filter;

import io.renderfarm.api.internal.text.Colours;
import io.renderfarm.api.plugin.Parameter;
import io.renderfarm.server.imaging.picture.Geometry;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.Size;
import io.renderfarm.server.imaging.picture.Step;
import io.renderfarm.server.imaging.picture.StepContext;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** Cuts away a plain border. A picture that is all border stays as it is. */
record Trim(int tolerance, OptionalInt colour) implements Step {
    private static final Parameter<Integer> TOLERANCE =
            Parameter.integer("tolerance", 0, 255).orElse("10");
    private static final Parameter<OptionalInt> COLOUR = Parameter.of(
                    "colour",
                    "a colour, or corner for that of the top left pixel",
                    text -> text.equals("corner") ? OptionalInt.empty() : OptionalInt.of(Colours.parse(text)))
            .orElse("corner");

    static final FilterType TYPE = FilterType.of(
            "Cuts away a border of one colour, or a transparent one.",
            "trim",
            arguments -> new Trim(arguments.get(TOLERANCE), arguments.get(COLOUR)),
            TOLERANCE,
            COLOUR);

    @Override
    public @Nullable Geometry geometry(Size input) {
        return null;
    }

    @Override
    public Picture apply(Picture input, StepContext context) {
        int[] in = input.argb();
        int border = colour.orElse(in[0]);
        int left = input.width();
        int right = -1;
        int top = -1;
        int bottom = -1;
        for (int y = 0; y < input.height(); y++) {
            int row = y * input.width();
            int first = 0;
            while (first < input.width() && matches(in[row + first], border)) {
                first++;
            }
            if (first < input.width()) {
                int last = input.width() - 1;
                while (matches(in[row + last], border)) {
                    last--;
                }
                left = Math.min(left, first);
                right = Math.max(right, last);
                top = top < 0 ? y : top;
                bottom = y;
            }
        }
        return top < 0 ? input : input.crop(left, top, new Size(right - left + 1, bottom - top + 1));
    }

    private boolean matches(int pixel, int border) {
        int seen = Math.min(pixel >>> 24, border >>> 24);
        return Math.abs((pixel >>> 24) - (border >>> 24)) <= tolerance
                && Pixels.distance(pixel, border) * seen <= tolerance * 255;
    }
}
