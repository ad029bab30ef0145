package io.renderfarm.server.imaging.scene;

import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.filter.Gravity;
import java.awt.geom.AffineTransform;
import java.awt.geom.Rectangle2D;
import java.util.Optional;

/** Where a layer goes: its anchor is put at x and y, and it is scaled, skewed and then turned about that point. */
record LayerPlacement(
        Track<Double> x,
        Track<Double> y,
        Optional<Gravity> anchor,
        Track<Double> rotate,
        Track<Double> scale,
        Track<Double> scaleX,
        Track<Double> scaleY,
        Track<Double> skew) {
    static final String KEYS = "x y anchor rotate scale scale-x scale-y skew";

    static LayerPlacement read(Fields fields) throws RenderException {
        return new LayerPlacement(
                fields.length("x", -Figures.FAR, Figures.FAR, 0),
                fields.length("y", -Figures.FAR, Figures.FAR, 0),
                fields.has("anchor") ? Optional.of(fields.get("anchor").as(Layer.GRAVITY)) : Optional.empty(),
                fields.number("rotate", -Figures.FAR, Figures.FAR, 0),
                fields.number("scale", 0, 1000, 1),
                fields.number("scale-x", -1000, 1000, 1),
                fields.number("scale-y", -1000, 1000, 1),
                fields.number("skew", -89, 89, 0));
    }

    /** From the layer's coordinates to the canvas, given the same for what holds the layer. */
    AffineTransform toCanvas(AffineTransform parent, Rectangle2D box, Frame frame) {
        double angle = Math.toRadians(rotate.at(frame));
        double cos = StrictMath.cos(angle);
        double sin = StrictMath.sin(angle);
        AffineTransform transform = new AffineTransform(parent);
        transform.concatenate(new AffineTransform(cos, sin, -sin, cos, x.at(frame), y.at(frame)));
        transform.shear(-StrictMath.tan(Math.toRadians(skew.at(frame))), 0);
        transform.scale(scale.at(frame) * scaleX.at(frame), scale.at(frame) * scaleY.at(frame));
        anchor.ifPresent(point -> transform.translate(
                -box.getX() - box.getWidth() * point.across(), -box.getY() - box.getHeight() * point.down()));
        return transform;
    }
}
