package io.renderfarm.server.imaging.filter;

import io.renderfarm.api.Cause;
import io.renderfarm.api.plugin.Parameter;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.ScalingStep;
import io.renderfarm.server.imaging.picture.Size;
import io.renderfarm.server.imaging.picture.StepContext;

/** Keeps a rectangle, given outright or as the largest one of an aspect ratio. */
sealed interface Crop extends ScalingStep {
    Parameter<String> AREA = Parameters.text("area", "X,Y,W,H in pixels, or an aspect such as 16:9 and then a gravity");

    FilterType TYPE = FilterType.of(
                    "Keeps a rectangle, or the largest part that has an aspect ratio.",
                    "crop=1:1,east",
                    arguments -> parse(arguments.get(AREA), arguments.get(Aspect.GRAVITY)),
                    AREA,
                    Aspect.GRAVITY)
            .takingList();

    private static Crop parse(String area, Gravity gravity) {
        String[] words = area.strip().split("\\s+", -1);
        String[] ratio = words[0].split(":", -1);
        if (ratio.length == 2 && words.length <= 2) {
            Parameter<Double> side = Parameter.number("each side of an aspect", 0.001, Parameters.MAX_SIDE);
            return new Aspect(side.parse(ratio[0]), side.parse(ratio[1]), words.length == 2 ? Aspect.GRAVITY.parse(words[1]) : gravity);
        }
        if (words.length != 4) {
            throw new IllegalArgumentException("area must be " + AREA.expects());
        }
        return new Area(number("X", 0, words[0]), number("Y", 0, words[1]), new Size(number("W", 1, words[2]), number("H", 1, words[3])));
    }

    private static int number(String name, int least, String text) {
        return Parameter.integer(name, least, Parameters.MAX_SIDE).parse(text);
    }

    @Override
    default Picture apply(Picture input, StepContext context) throws RenderException {
        Plan plan = plan(input.size());
        return Pixels.cut(input, plan.x(), plan.y(), plan.kept());
    }

    /** A rectangle in pixels. */
    record Area(int x, int y, Size size) implements Crop {
        @Override
        public Plan plan(Size input) throws RenderException {
            if (x + size.width() > input.width() || y + size.height() > input.height()) {
                throw new RenderException(Cause.BAD_INPUT, "crop of " + size + " at " + x + "," + y + " reaches outside the " + input + " picture");
            }
            return new Plan(input, x, y, size);
        }
    }

    /** The largest rectangle of a shape. */
    record Aspect(double across, double down, Gravity gravity) implements Crop {
        private static final Parameter<Gravity> GRAVITY = Parameters.gravity("centre");

        @Override
        public Plan plan(Size input) throws RenderException {
            Size kept = Pixels.size(
                    Math.min(input.width(), Math.round(input.height() * across / down)),
                    Math.min(input.height(), Math.round(input.width() * down / across)));
            return new Plan(input, gravity.left(input.width() - kept.width()), gravity.top(input.height() - kept.height()), kept);
        }
    }
}
