package io.renderfarm.server.imaging.filter;

import io.renderfarm.api.plugin.Parameter;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.picture.Geometry;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.Size;
import io.renderfarm.server.imaging.picture.Step;
import io.renderfarm.server.imaging.picture.StepContext;
import java.util.List;
import java.util.stream.IntStream;

/** Adds a border. */
record Pad(List<Length> clockwiseFromTop, int colour) implements Step {
    private static final Parameter<List<Length>> SIDES = Parameter.of(
            "sides",
            "ALL or VERTICAL,HORIZONTAL or TOP,RIGHT,BOTTOM,LEFT, in pixels or percentages of the shorter side",
            Pad::sides);
    private static final Parameter<Integer> BACKGROUND =
            Parameter.colour("background").orElse("transparent");

    static final FilterType TYPE = FilterType.of(
                    "Adds a border.",
                    "pad=5%,5%,20%,5%,white",
                    arguments -> new Pad(arguments.get(SIDES), arguments.get(BACKGROUND)),
                    SIDES,
                    BACKGROUND)
            .takingList();

    private static List<Length> sides(String text) {
        String[] given = text.strip().split("\\s+", -1);
        Parameters.require(4 % given.length == 0);
        return IntStream.range(0, 4)
                .mapToObj(side -> Length.parse(given[side % given.length]))
                .toList();
    }

    @Override
    public Size outputSize(Size input) throws RenderException {
        return Pixels.size(
                (long) input.width() + side(1, input) + side(3, input),
                (long) input.height() + side(0, input) + side(2, input));
    }

    @Override
    public Geometry geometry(Size input) throws RenderException {
        return Geometry.placing(input, side(3, input), side(0, input), outputSize(input));
    }

    @Override
    public Picture apply(Picture input, StepContext context) throws RenderException {
        return Pixels.embed(input, side(3, input.size()), side(0, input.size()), outputSize(input.size()), colour);
    }

    private int side(int index, Size input) {
        return clockwiseFromTop.get(index).pixels(input);
    }
}
