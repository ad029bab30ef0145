package io.renderfarm.server.imaging.filter;

import io.renderfarm.server.imaging.picture.Levels;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.resample.Lanczos;
import io.renderfarm.server.imaging.resample.Stretch;
import java.awt.Rectangle;
import java.awt.geom.AffineTransform;
import java.awt.geom.Rectangle2D;

/** Places a picture that is only scaled and moved. Lanczos does that several times as fast as Java2D, and sharper. */
final class Upright {
    private Upright() {}

    /** The pixels of {@code area}, which must lie within the whole pixels that the placed picture touches. */
    static Picture place(Picture picture, AffineTransform toPlane, Rectangle area) {
        Rectangle2D exact = bounds(picture, toPlane);
        double stepX = 1 / toPlane.getScaleX();
        double stepY = 1 / toPlane.getScaleY();
        Picture placed = Lanczos.scale(
                picture,
                new Stretch((area.x - exact.getX()) * stepX, stepX, area.width),
                new Stretch((area.y - exact.getY()) * stepY, stepY, area.height));
        if (exact.contains(area)) {
            return placed;
        }
        int[] argb = placed.argb();
        for (int y = 0; y < area.height; y++) {
            double down = covered(area.y + y, exact.getMinY(), exact.getMaxY());
            // Between the top and bottom edges, only a row's ends can be partly covered.
            for (int x = 0; x < area.width; x += down < 1 ? 1 : Math.max(1, area.width - 1)) {
                double share = down * covered(area.x + x, exact.getMinX(), exact.getMaxX());
                int pixel = argb[y * area.width + x];
                argb[y * area.width + x] = Pixels.withAlpha(pixel, Levels.round(share * (pixel >>> 24)));
            }
        }
        return new Picture(area.width, area.height, argb, true);
    }

    static Rectangle2D bounds(Picture picture, AffineTransform toPlane) {
        return new Rectangle2D.Double(
                toPlane.getTranslateX(),
                toPlane.getTranslateY(),
                picture.width() * toPlane.getScaleX(),
                picture.height() * toPlane.getScaleY());
    }

    private static double covered(int pixel, double from, double to) {
        return Math.max(0, Math.min(pixel + 1, to) - Math.max(pixel, from));
    }
}
