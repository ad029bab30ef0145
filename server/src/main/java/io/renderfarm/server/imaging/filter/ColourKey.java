package io.renderfarm.server.imaging.filter;

import io.renderfarm.api.plugin.Parameter;
import io.renderfarm.server.imaging.picture.Levels;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.Step;
import io.renderfarm.server.imaging.picture.StepContext;

/** Makes one colour transparent. */
record ColourKey(int colour, int tolerance, int feather) implements Step {
    private static final Parameter<Integer> COLOUR = Parameter.colour("colour");
    private static final Parameter<Integer> TOLERANCE =
            Parameter.integer("tolerance", 0, 255).orElse("0");
    private static final Parameter<Integer> FEATHER =
            Parameter.integer("feather", 0, 255).orElse("0");

    static final FilterType TYPE = FilterType.of(
            "Makes transparent what is within tolerance levels of a colour; over the next feather levels it becomes opaque.",
            "colour-key=#ffb070,50,30",
            arguments -> new ColourKey(arguments.get(COLOUR), arguments.get(TOLERANCE), arguments.get(FEATHER)),
            COLOUR,
            TOLERANCE,
            FEATHER);

    @Override
    public Picture apply(Picture input, StepContext context) {
        int[] out = input.argb().clone();
        for (int i = 0; i < out.length; i++) {
            int beyond = Math.max(0, Pixels.distance(out[i], colour) - tolerance);
            if (beyond <= feather) {
                out[i] = Pixels.withAlpha(out[i], Levels.round((out[i] >>> 24) * beyond / (feather + 1.0)));
            }
        }
        return input.with(out, true);
    }
}
