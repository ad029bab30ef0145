package io.renderfarm.server.imaging.text;

import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.ScalingStep;
import io.renderfarm.server.imaging.picture.Size;
import io.renderfarm.server.imaging.resample.Lanczos;
import java.awt.geom.AffineTransform;
import java.awt.geom.Rectangle2D;
import java.util.function.BiConsumer;
import java.util.function.Function;

/**
 * A glyph with colours of its own, such as an emoji.
 *
 * @param box what it covers, with y pointing down
 * @param painter paints that box at any size
 */
record ColourGlyph(Rectangle2D box, Function<Size, Picture> painter) {
    /** HarfBuzz does not filter a bitmap that it shrinks, so a small glyph is painted this wide and then resampled. */
    private static final int LEAST_PAINTED = 272;

    private static final int MOST_PAINTED = 2048;

    ColourGlyph moved(AffineTransform by) {
        return new ColourGlyph(by.createTransformedShape(box).getBounds2D(), painter);
    }

    /** Hands over its pixels, at the size that they have on the canvas, and their way there. */
    void draw(AffineTransform toCanvas, BiConsumer<Picture, AffineTransform> canvas) {
        Size size = new Size(
                side(box.getWidth() * StrictMath.hypot(toCanvas.getScaleX(), toCanvas.getShearY())),
                side(box.getHeight() * StrictMath.hypot(toCanvas.getShearX(), toCanvas.getScaleY())));
        Picture painted =
                painter.apply(new Size(Math.max(LEAST_PAINTED, size.width()), Math.max(LEAST_PAINTED, size.height())));

        AffineTransform place = new AffineTransform(toCanvas);
        place.translate(box.getX(), box.getY());
        place.scale(box.getWidth() / size.width(), box.getHeight() / size.height());
        canvas.accept(Lanczos.scale(painted, ScalingStep.Plan.whole(size)), place);
    }

    private static int side(double pixels) {
        return (int) Math.max(1, Math.min(MOST_PAINTED, Math.round(pixels)));
    }
}
