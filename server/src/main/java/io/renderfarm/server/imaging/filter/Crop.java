package io.renderfarm.server.imaging.filter;

import io.renderfarm.api.Cause;
import io.renderfarm.api.plugin.Parameter;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.picture.ScalingStep;
import io.renderfarm.server.imaging.picture.Size;
import io.renderfarm.server.imaging.picture.Step;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;

/** Keeps a rectangle, given outright or as the largest one of an aspect ratio. */
final class Crop {
    private static final Parameter<Function<Optional<Gravity>, Step>> AREA =
            Parameter.of("area", "X,Y,W,H in pixels or an aspect such as 16:9", Crop::parse);

    static final FilterType TYPE = FilterType.of(
                    "Keeps a rectangle, or the largest part that has an aspect ratio.",
                    "crop=1:1,east",
                    arguments -> arguments.get(AREA).apply(arguments.get(SmartCut.GRAVITY)),
                    AREA,
                    SmartCut.GRAVITY)
            .takingList();

    private Crop() {}

    private static Function<Optional<Gravity>, Step> parse(String text) {
        String[] ratio = text.split(":", -1);
        if (ratio.length == 2) {
            Parameter<Double> side = Parameter.number("side", 0.001, Parameters.MAX_SIDE);
            double across = side.parse(ratio[0]);
            double down = side.parse(ratio[1]);
            return gravity -> {
                Aspect aspect = new Aspect(across, down, gravity.orElse(Gravity.CENTRE));
                return gravity.isPresent() ? aspect : new SmartCut(aspect::outputSize);
            };
        }
        Parameter<Integer> pixels = Parameter.integer("pixels", 0, Parameters.MAX_SIDE);
        int[] numbers = Arrays.stream(text.strip().split("\\s+"))
                .mapToInt(pixels::parse)
                .toArray();
        Parameters.require(numbers.length == 4);
        Area area = new Area(numbers[0], numbers[1], new Size(numbers[2], numbers[3]));
        return gravity -> area;
    }

    private record Area(int x, int y, Size size) implements ScalingStep {
        @Override
        public Plan plan(Size input) throws RenderException {
            if (x + size.width() > input.width() || y + size.height() > input.height()) {
                throw new RenderException(
                        Cause.BAD_INPUT,
                        "crop of " + size + " at " + x + "," + y + " reaches outside the " + input + " picture");
            }
            return new Plan(input, x, y, size);
        }
    }

    private record Aspect(double across, double down, Gravity gravity) implements ScalingStep {
        @Override
        public Plan plan(Size input) throws RenderException {
            Size kept = Pixels.size(
                    Math.min(input.width(), Math.round(input.height() * across / down)),
                    Math.min(input.height(), Math.round(input.width() * down / across)));
            return new Plan(
                    input,
                    gravity.left(input.width() - kept.width()),
                    gravity.top(input.height() - kept.height()),
                    kept);
        }
    }
}
