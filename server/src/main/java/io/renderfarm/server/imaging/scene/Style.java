package io.renderfarm.server.imaging.scene;

import io.renderfarm.api.internal.yaml.Yaml;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.filter.Surface;
import io.renderfarm.server.imaging.picture.Hull;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Paint;
import java.awt.Shape;
import java.awt.geom.AffineTransform;
import java.awt.geom.Rectangle2D;
import java.util.List;
import java.util.Optional;

/** The fill and the stroke of a shape or of text. */
record Style(Optional<Paints.Fill> fill, Optional<Paints.Fill> stroke, Track<BasicStroke> pen, boolean strokeBehind) {
    static final String KEYS = "fill stroke stroke-width cap join dash dash-offset";

    private static final float MITRE_LIMIT = 4;

    private enum Cap {
        BUTT,
        ROUND,
        SQUARE
    }

    private enum Join {
        MITER,
        ROUND,
        BEVEL
    }

    /** What a layer has when it names no paint, and whether the stroke goes under the fill. */
    enum Use {
        AREA,
        LINE,
        TEXT
    }

    static Style read(Fields fields, Use use, SceneReferences needs) throws RenderException {
        Optional<Paints.Fill> black = Optional.of((frame, box) -> Color.BLACK);
        Optional<Paints.Fill> fill = Paints.read(fields, "fill", needs);
        Optional<Paints.Fill> stroke = Paints.read(fields, "stroke", needs);
        if (fill.isEmpty() && use == Use.TEXT) {
            fill = black;
        } else if (fill.isEmpty() && stroke.isEmpty()) {
            return new Style(use == Use.AREA ? black : fill, use == Use.LINE ? black : stroke, pen(fields), false);
        }
        return new Style(fill, stroke, pen(fields), use == Use.TEXT);
    }

    private static Track<BasicStroke> pen(Fields fields) throws RenderException {
        Track<Double> width = fields.length("stroke-width", 0, 10_000, 1);
        Track<Double> offset = fields.length("dash-offset", -Figures.FAR, Figures.FAR, 0);
        int cap = switch (fields.choice("cap", Cap.BUTT)) {
            case BUTT -> BasicStroke.CAP_BUTT;
            case ROUND -> BasicStroke.CAP_ROUND;
            case SQUARE -> BasicStroke.CAP_SQUARE;
        };
        int join = switch (fields.choice("join", Join.ROUND)) {
            case MITER -> BasicStroke.JOIN_MITER;
            case ROUND -> BasicStroke.JOIN_ROUND;
            case BEVEL -> BasicStroke.JOIN_BEVEL;
        };
        if (!fields.has("dash")) {
            return frame -> new BasicStroke(width.at(frame).floatValue(), cap, join, MITRE_LIMIT);
        }
        List<Yaml> lengths = fields.get("dash").list(2, 2, "[on, off], in pixels");
        Track<Double> on = fields.length(lengths.get(0), 0, Figures.FAR);
        Track<Double> off = fields.length(lengths.get(1), 0.5, Figures.FAR);
        return frame -> {
            float[] dash = {on.at(frame).floatValue(), off.at(frame).floatValue()};
            double period = dash[0] + dash[1];
            float phase = (float) ((offset.at(frame) % period + period) % period);
            return new BasicStroke(width.at(frame).floatValue(), cap, join, MITRE_LIMIT, dash, phase);
        };
    }

    /** The shape painted in this style, with gradients fitted to {@code painted}. */
    Content.Drawing apply(Shape shape, Rectangle2D box, Rectangle2D painted, Frame frame) {
        BasicStroke line = pen.at(frame);
        Optional<Paint> inside = fill.map(paint -> paint.at(frame, painted));
        // Java2D draws a stroke of width 0 as the thinnest line, and not as none.
        Optional<Paint> edge = stroke.filter(paint -> line.getLineWidth() > 0).map(paint -> paint.at(frame, painted));
        return new Content.Drawing() {
            @Override
            public Rectangle2D box() {
                return box;
            }

            @Override
            public Rectangle2D extent(AffineTransform toCanvas) {
                double reach = edge.isPresent()
                        ? line.getLineWidth() * (line.getLineJoin() == BasicStroke.JOIN_MITER ? MITRE_LIMIT / 2 : 0.75)
                        : 0;
                return toCanvas.createTransformedShape(Figures.grown(Hull.of(shape), reach))
                        .getBounds2D();
            }

            @Override
            public void draw(Surface surface, AffineTransform toCanvas) {
                if (!strokeBehind) {
                    inside.ifPresent(paint -> surface.fill(shape, paint, toCanvas));
                }
                edge.ifPresent(paint -> surface.stroke(shape, line, paint, toCanvas));
                if (strokeBehind) {
                    inside.ifPresent(paint -> surface.fill(shape, paint, toCanvas));
                }
            }
        };
    }
}
