package io.renderfarm.server.imaging.picture;

import java.awt.Shape;
import java.awt.geom.PathIterator;
import java.awt.geom.Rectangle2D;

/** Bounds that are the same on every JDK. */
public final class Hull {
    private Hull() {}

    /** The bounds of a shape's points, control points too. {@code getBounds2D} of a curve changed in JDK 19, and this does not. */
    public static Rectangle2D of(Shape shape) {
        Rectangle2D bounds = null;
        double[] points = new double[6];
        for (PathIterator path = shape.getPathIterator(null); !path.isDone(); path.next()) {
            int count = switch (path.currentSegment(points)) {
                case PathIterator.SEG_CLOSE -> 0;
                case PathIterator.SEG_QUADTO -> 2;
                case PathIterator.SEG_CUBICTO -> 3;
                default -> 1;
            };
            for (int i = 0; i < 2 * count; i += 2) {
                bounds = bounds == null ? new Rectangle2D.Double(points[i], points[i + 1], 0, 0) : bounds;
                bounds.add(points[i], points[i + 1]);
            }
        }
        return bounds == null ? new Rectangle2D.Double() : bounds;
    }
}
