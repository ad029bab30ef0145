package io.renderfarm.server.imaging.filter;

import io.renderfarm.api.Cause;
import io.renderfarm.api.internal.text.Variables;
import io.renderfarm.api.plugin.Arguments;
import io.renderfarm.api.plugin.Parameter;
import io.renderfarm.api.wire.Asset;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.Step;
import io.renderfarm.server.imaging.picture.StepContext;
import io.renderfarm.server.imaging.text.FontChoice;
import io.renderfarm.server.imaging.text.MissingLetterException;
import io.renderfarm.server.imaging.text.TextBlock;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Rectangle;
import java.awt.Shape;
import java.awt.geom.AffineTransform;
import java.util.List;
import java.util.Map;

/** Writes on the picture. Text that is too long for it wraps, and then shrinks. */
record Caption(
        String text,
        Gravity gravity,
        Length size,
        int colour,
        int outline,
        FontChoice font,
        Length margin,
        double opacity)
        implements Step {
    private static final Parameter<String> TEXT = Parameters.text(
            "text", "words, in double quotes if they hold a comma; {name}, {file} and {path} name the source");
    private static final Parameter<Gravity> GRAVITY = Parameters.gravity("southeast");
    private static final Parameter<Length> SIZE =
            Length.parameter("size", "the shorter side").orElse("5%");
    private static final Parameter<Integer> COLOUR = Parameter.colour("colour").orElse("white");
    private static final Parameter<Integer> OUTLINE =
            Parameter.colour("outline").orElse("#00000060");
    private static final Parameter<String> FONT =
            Parameters.text("font", FontChoice.EXPECTS).orElse("sans");
    private static final Parameter<Integer> WEIGHT = FontChoice.WEIGHT.orElse("auto");
    private static final Parameter<Length> MARGIN =
            Length.parameter("margin", "the shorter side").orElse("3%");
    private static final Parameter<Double> OPACITY =
            Parameter.number("opacity", 0, 1).orElse("1");
    private static final Map<String, String> VARIABLES = Map.of("name", "", "file", "", "path", "");

    static final FilterType TYPE = FilterType.of(
            "Writes a caption, the same on every worker.",
            "text={name},south,size=18%,font=serif-bold",
            Caption::of,
            TEXT,
            GRAVITY,
            SIZE,
            COLOUR,
            OUTLINE,
            FONT,
            MARGIN,
            OPACITY,
            WEIGHT);

    private static Caption of(Arguments arguments) {
        if (arguments.get(SIZE).amount() == 0) {
            throw new IllegalArgumentException("size must be above 0");
        }
        FontChoice font = new FontChoice(List.of(arguments.get(FONT)), arguments.get(WEIGHT));
        font.check(Variables.fill(arguments.get(TEXT), VARIABLES));
        return new Caption(
                arguments.get(TEXT),
                arguments.get(GRAVITY),
                arguments.get(SIZE),
                arguments.get(COLOUR),
                arguments.get(OUTLINE),
                font,
                arguments.get(MARGIN),
                arguments.get(OPACITY));
    }

    @Override
    public List<Asset> assets() {
        return font.assets();
    }

    @Override
    public Picture apply(Picture input, StepContext context) throws RenderException {
        int inset = Math.min(margin.pixels(input.size()), Math.min(input.width(), input.height()) / 3);
        double width = input.width() - 2 * inset;
        double height = input.height() - 2 * inset;
        TextBlock block;
        try {
            TextBlock.Setting setting = new TextBlock.Setting(
                    size.ofShorterSide(input.size()), gravity.across(), 1.2, 0, width, height, true, "");
            block = TextBlock.set(Variables.fill(text, context.variables()), font.load(context), setting);
        } catch (IllegalArgumentException e) {
            throw new RenderException(
                    Cause.BAD_INPUT, "filter 'text': " + e.getMessage(), MissingLetterException.detailOf(e));
        }
        AffineTransform place = AffineTransform.getTranslateInstance(
                inset, inset + Math.rint((height - block.height()) * gravity.down()));
        Shape letters = place.createTransformedShape(block.outline());
        Shape edge = new BasicStroke((float) block.size() / 9, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND)
                .createStrokedShape(letters);
        Rectangle area = place.createTransformedShape(block.ink())
                .getBounds()
                .union(edge.getBounds())
                .intersection(new Rectangle(input.width(), input.height()));
        if (area.isEmpty()) {
            return input;
        }
        Surface ink = new Surface(area);
        ink.fill(edge, new Color(outline, true), new AffineTransform());
        ink.fill(letters, new Color(colour, true), new AffineTransform());
        block.drawColours(place, ink::draw);
        Picture result = input.copy();
        Blend.NORMAL.draw(ink.picture(), area.x, area.y, opacity, result);
        return result;
    }
}
