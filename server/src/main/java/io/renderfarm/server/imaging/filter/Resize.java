package io.renderfarm.server.imaging.filter;

import io.renderfarm.api.plugin.Arguments;
import io.renderfarm.api.plugin.Parameter;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.picture.Geometry;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.ScalingStep;
import io.renderfarm.server.imaging.picture.Size;
import io.renderfarm.server.imaging.picture.Step;
import io.renderfarm.server.imaging.picture.StepContext;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Scales to a box. Sizes come from the input's own dimensions in exact arithmetic, so every engine and worker agrees. */
record Resize(Box box, Mode mode, Gravity gravity, boolean enlarge) implements ScalingStep {
    enum Mode {
        FIT,
        COVER,
        FILL,
        PAD
    }

    /** A side of 0 is free. With a {@code percent} above 0 both are. */
    record Box(int width, int height, double percent) {
        static Box parse(String text) {
            if (text.endsWith("%")) {
                return new Box(
                        0, 0, Parameter.number("percent", 0.001, 10_000).parse(text.substring(0, text.length() - 1)));
            }
            String[] sides = text.split("[xX×]", -1);
            Parameters.require(sides.length <= 2);
            Box box = new Box(side(sides[0]), side(sides[sides.length - 1]), 0);
            Parameters.require(box.width + box.height > 0);
            return box;
        }

        private static int side(String text) {
            int side = text.isBlank() ? 0 : Integer.parseInt(text.strip());
            Parameters.require(text.isBlank() || (side >= 1 && side <= Parameters.MAX_SIDE));
            return side;
        }
    }

    private static final Parameter<Box> SIZE =
            Parameter.of("size", "pixels as WxH, Wx, xH or N, or a share such as 50%", Box::parse);
    private static final Parameter<Mode> MODE =
            Parameters.choice("mode", Mode.class).orElse("fit");
    private static final Parameter<Boolean> ENLARGE = Parameters.flag("enlarge").orElse("yes");
    private static final Parameter<Integer> BACKGROUND =
            Parameter.colour("background").orElse("transparent");

    static final FilterType TYPE = new FilterType(
            "Scales to fit inside a box, to cover it and be cut to it, to fill it by stretching, or to fit and be padded to it.",
            "resize=160x160,cover",
            List.of(SIZE, MODE, SmartCut.GRAVITY, ENLARGE, BACKGROUND),
            false,
            Resize::steps);

    private static List<Step> steps(Arguments arguments) {
        Optional<Gravity> gravity = arguments.get(SmartCut.GRAVITY);
        Resize resize = new Resize(
                arguments.get(SIZE), arguments.get(MODE), gravity.orElse(Gravity.CENTRE), arguments.get(ENLARGE));
        if (resize.mode != Mode.FIT && (resize.box.width == 0 || resize.box.height == 0)) {
            throw new IllegalArgumentException(
                    resize.mode.name().toLowerCase(Locale.ROOT) + " needs both sides, as WxH");
        }
        if (gravity.isEmpty()) {
            if (resize.mode != Mode.COVER) {
                throw new IllegalArgumentException("smart needs the mode cover");
            }
            return List.of(new Uncut(resize), new SmartCut(resize::kept));
        }
        return resize.mode == Mode.PAD
                ? List.of(
                        resize,
                        new Extend(
                                new Size(resize.box.width, resize.box.height),
                                resize.gravity,
                                arguments.get(BACKGROUND)))
                : List.of(resize);
    }

    @Override
    public Plan plan(Size input) throws RenderException {
        Size scaled = scaled(input.width(), input.height());
        if (!enlarge) {
            scaled = new Size(Math.min(scaled.width(), input.width()), Math.min(scaled.height(), input.height()));
        }
        if (mode != Mode.COVER) {
            return Plan.whole(scaled);
        }
        Size kept = kept(scaled);
        return new Plan(
                scaled,
                gravity.left(scaled.width() - kept.width()),
                gravity.top(scaled.height() - kept.height()),
                kept);
    }

    private Size kept(Size scaled) {
        return new Size(Math.min(box.width, scaled.width()), Math.min(box.height, scaled.height()));
    }

    private Size scaled(long width, long height) throws RenderException {
        if (box.percent > 0) {
            return Pixels.size(Math.round(width * box.percent / 100), Math.round(height * box.percent / 100));
        }
        if (mode == Mode.FILL) {
            return new Size(box.width, box.height);
        }
        boolean widerThanBox = box.height == 0 || (box.width > 0 && width * box.height >= height * box.width);
        return widerThanBox != (mode == Mode.COVER)
                ? Pixels.size(box.width, Pixels.scaled(height, box.width, width))
                : Pixels.size(Pixels.scaled(width, box.height, height), box.height);
    }

    /** Scales to cover the box, and leaves the cut to a step that can see the pixels. */
    private record Uncut(Resize resize) implements ScalingStep {
        @Override
        public Plan plan(Size input) throws RenderException {
            return Plan.whole(resize.plan(input).scaled());
        }
    }

    /** Pads a picture that fits a box to the whole box. */
    private record Extend(Size box, Gravity gravity, int background) implements Step {
        @Override
        public Size outputSize(Size input) {
            return box;
        }

        @Override
        public Geometry geometry(Size input) {
            return Geometry.placing(
                    input, gravity.left(box.width() - input.width()), gravity.top(box.height() - input.height()), box);
        }

        @Override
        public Picture apply(Picture input, StepContext context) {
            return Pixels.embed(
                    input,
                    gravity.left(box.width() - input.width()),
                    gravity.top(box.height() - input.height()),
                    box,
                    background);
        }
    }
}
