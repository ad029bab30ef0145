package io.renderfarm.server.imaging.filter;

import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.Size;
import java.awt.Graphics2D;
import java.awt.Paint;
import java.awt.Rectangle;
import java.awt.RenderingHints;
import java.awt.Shape;
import java.awt.Stroke;
import java.awt.geom.AffineTransform;
import java.awt.geom.Rectangle2D;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A transparent picture that Java2D draws on, standing for a rectangle of some larger plane. For one thread. */
public final class Surface {
    /** In pixels. */
    private static final double NEGLIGIBLE = 1e-3;

    private final Rectangle area;
    private final Picture picture;
    private final Graphics2D graphics;

    public Surface(Rectangle area) {
        this.area = new Rectangle(area);
        picture = new Picture(area.width, area.height, new int[area.width * area.height], true);
        graphics = picture.asImage().createGraphics();
        graphics.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
        graphics.setRenderingHint(RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
        graphics.setRenderingHint(RenderingHints.KEY_INTERPOLATION, RenderingHints.VALUE_INTERPOLATION_BICUBIC);
    }

    /** Whether a transform only scales and moves, with no turn or mirror. */
    public static boolean isUpright(AffineTransform transform) {
        return transform.getShearX() == 0
                && transform.getShearY() == 0
                && transform.getScaleX() > 0
                && transform.getScaleY() > 0;
    }

    public static boolean isOnWholePixels(Rectangle2D place) {
        return DoubleStream.of(place.getMinX(), place.getMinY(), place.getMaxX(), place.getMaxY())
                .allMatch(edge -> Math.abs(edge - Math.rint(edge)) < NEGLIGIBLE);
    }

    public Rectangle area() {
        return new Rectangle(area);
    }

    public Picture picture() {
        return picture;
    }

    public void fill(Shape shape, Paint paint, AffineTransform toPlane) {
        use(toPlane);
        graphics.setPaint(paint);
        graphics.fill(shape);
    }

    public void stroke(Shape shape, Stroke stroke, Paint paint, AffineTransform toPlane) {
        use(toPlane);
        graphics.setPaint(paint);
        graphics.setStroke(stroke);
        graphics.draw(shape);
    }

    /** Draws a picture anywhere. On whole pixels it is copied as it is; elsewhere its edges are smooth. */
    public void draw(Picture top, AffineTransform toPlane) {
        int x = (int) Math.round(toPlane.getTranslateX());
        int y = (int) Math.round(toPlane.getTranslateY());
        double[] corners = {0, 0, top.width(), 0, 0, top.height()};
        double[] moved = new double[corners.length];
        toPlane.transform(corners, 0, moved, 0, 3);
        if (IntStream.range(0, 6).allMatch(i -> Math.abs(moved[i] - corners[i] - (i % 2 == 0 ? x : y)) < NEGLIGIBLE)) {
            blend(top, x, y, 1, Blend.NORMAL);
            return;
        }
        if (isUpright(toPlane)) {
            Rectangle touched =
                    Upright.bounds(top, toPlane).createIntersection(area).getBounds();
            if (!touched.isEmpty()) {
                blend(Upright.place(top, toPlane, touched), touched.x, touched.y, 1, Blend.NORMAL);
            }
            return;
        }
        // Java2D cuts a picture's edge to whole pixels; in a transparent border the edge is interpolated like the rest.
        use(toPlane);
        graphics.drawImage(
                Pixels.embed(top, 2, 2, new Size(top.width() + 4, top.height() + 4), 0)
                        .asImage(),
                -2,
                -2,
                null);
    }

    public void blend(Picture top, int x, int y, double opacity, Blend blend) {
        blend.draw(top, x - area.x, y - area.y, opacity, picture);
    }

    private void use(AffineTransform toPlane) {
        graphics.setTransform(AffineTransform.getTranslateInstance(-area.x, -area.y));
        graphics.transform(toPlane);
    }
}
