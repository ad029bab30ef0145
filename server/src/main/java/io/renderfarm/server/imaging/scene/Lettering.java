package io.renderfarm.server.imaging.scene;

import io.renderfarm.api.plugin.Parameter;
import io.renderfarm.api.wire.Asset;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.filter.Parameters;
import io.renderfarm.server.imaging.text.FontChoice;
import io.renderfarm.server.imaging.text.TextBlock;
import java.awt.Shape;
import java.awt.geom.AffineTransform;
import java.awt.geom.Rectangle2D;

/** Reads a text layer. */
final class Lettering {
    static final String KEYS = "text font size width height align valign line-height spacing shrink " + Style.KEYS;

    private enum Align {
        LEFT,
        CENTRE,
        CENTER,
        RIGHT
    }

    private enum Valign {
        TOP,
        MIDDLE,
        BOTTOM
    }

    private Lettering() {}

    static Content read(Fields fields, SceneReferences needs) throws RenderException {
        String text = needs.text(fields.get("text"));
        FontChoice font =
                fields.get("font", Parameter.of("font", FontChoice.EXPECTS, FontChoice::new), new FontChoice("sans"));
        for (Asset asset : font.assets()) {
            needs.file(asset, fields.get("font"));
        }
        try {
            font.check(text);
        } catch (IllegalArgumentException e) {
            throw fields.get("text").error(String.valueOf(e.getMessage()));
        }
        Track<TextBlock.Setting> setting = setting(fields);
        double valign = switch (fields.get("valign", Parameters.choice("valign", Valign.class), Valign.TOP)) {
            case TOP -> 0;
            case MIDDLE -> 0.5;
            case BOTTOM -> 1;
        };
        Style style = Style.read(fields, Style.Use.TEXT, needs);
        return frame -> {
            TextBlock.Setting now = setting.at(frame);
            TextBlock block =
                    TextBlock.set(frame.fill(text), new FontChoice(frame.fill(font.name())).load(frame.context()), now);
            double height = Double.isFinite(now.height()) ? now.height() : block.height();
            Shape letters = AffineTransform.getTranslateInstance(0, (height - block.height()) * valign)
                    .createTransformedShape(block.outline());
            return style.apply(
                    letters, new Rectangle2D.Double(0, 0, block.width(), height), Figures.hull(letters), frame);
        };
    }

    private static Track<TextBlock.Setting> setting(Fields fields) throws RenderException {
        Track<Double> size = fields.number("size", 0.1, 10_000, 32);
        Track<Double> lineHeight = fields.number("line-height", 0.1, 10, 1.2);
        Track<Double> spacing = fields.number("spacing", -0.5, 10, 0);
        Track<Double> width = fields.number("width", 1, Figures.FAR, Double.POSITIVE_INFINITY);
        Track<Double> height = fields.number("height", 1, Figures.FAR, Double.POSITIVE_INFINITY);
        double align = switch (fields.get("align", Parameters.choice("align", Align.class), Align.LEFT)) {
            case LEFT -> 0;
            case CENTRE, CENTER -> 0.5;
            case RIGHT -> 1;
        };
        boolean shrink = fields.get("shrink", Parameters.flag("shrink"), false);
        if (shrink && !(fields.has("width") && fields.has("height"))) {
            throw fields.get("shrink").error("shrink needs a width and a height to fit the text into");
        }
        return frame -> new TextBlock.Setting(
                size.at(frame),
                align,
                lineHeight.at(frame),
                spacing.at(frame),
                width.at(frame),
                height.at(frame),
                shrink);
    }
}
