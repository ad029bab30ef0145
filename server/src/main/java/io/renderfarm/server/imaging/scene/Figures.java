package io.renderfarm.server.imaging.scene;

import io.renderfarm.api.internal.yaml.Yaml;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.picture.Hull;
import java.awt.Shape;
import java.awt.geom.Arc2D;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Path2D;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.awt.geom.RoundRectangle2D;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/** Reads the layers that are a shape. */
final class Figures {
    /** The largest coordinate or length. */
    static final double FAR = 1_000_000;

    private static final int MAX_POINTS = 100_000;

    private Figures() {}

    static Content rectangle(Fields fields, SceneReferences needs) throws RenderException {
        Track<Rectangle2D> box = box(fields);
        Track<Double> radius = fields.length("radius", 0, FAR, 0);
        return painted(fields, Style.Use.AREA, needs, box, frame -> {
            Rectangle2D size = box.at(frame);
            double arc = Math.min(2 * radius.at(frame), Math.min(size.getWidth(), size.getHeight()));
            return arc == 0 ? size : new RoundRectangle2D.Double(0, 0, size.getWidth(), size.getHeight(), arc, arc);
        });
    }

    static Content oval(Fields fields, SceneReferences needs) throws RenderException {
        Track<Rectangle2D> box = box(fields);
        return painted(
                fields,
                Style.Use.AREA,
                needs,
                box,
                frame -> new Ellipse2D.Double(
                        0, 0, box.at(frame).getWidth(), box.at(frame).getHeight()));
    }

    /** Angles run clockwise from twelve o'clock. */
    static Content arc(Fields fields, SceneReferences needs) throws RenderException {
        enum Close {
            OPEN,
            CHORD,
            PIE
        }
        Track<Rectangle2D> box = box(fields);
        Track<Double> start = fields.number("start", -FAR, FAR, 0);
        Track<Double> sweep = fields.number("sweep", -360, 360);
        int close = switch (fields.choice("close", Close.OPEN)) {
            case OPEN -> Arc2D.OPEN;
            case CHORD -> Arc2D.CHORD;
            case PIE -> Arc2D.PIE;
        };
        Style.Use use = close == Arc2D.OPEN ? Style.Use.LINE : Style.Use.AREA;
        return painted(
                fields,
                use,
                needs,
                box,
                frame -> new Arc2D.Double(box.at(frame), 90 - start.at(frame), -sweep.at(frame), close));
    }

    static Content line(Fields fields, SceneReferences needs) throws RenderException {
        return path(fields, List.of(fields.get("from"), fields.get("to")), false, needs);
    }

    static Content polyline(Fields fields, SceneReferences needs) throws RenderException {
        return path(fields, fields.get("points").list(2, MAX_POINTS, "a list of 2 or more [x, y]"), false, needs);
    }

    static Content polygon(Fields fields, SceneReferences needs) throws RenderException {
        return path(fields, fields.get("points").list(3, MAX_POINTS, "a list of 3 or more [x, y]"), true, needs);
    }

    /** Reads one coordinate. */
    interface Coordinate {
        Track<Double> read(Yaml value, double min, double max) throws RenderException;
    }

    static Track<Point2D> point(Yaml value, Coordinate coordinate) throws RenderException {
        List<Yaml> pair = value.list(2, 2, "given as [x, y]");
        Track<Double> x = coordinate.read(pair.get(0), -FAR, FAR);
        Track<Double> y = coordinate.read(pair.get(1), -FAR, FAR);
        return frame -> new Point2D.Double(x.at(frame), y.at(frame));
    }

    static Rectangle2D grown(Rectangle2D box, double margin) {
        return new Rectangle2D.Double(
                box.getX() - margin, box.getY() - margin, box.getWidth() + 2 * margin, box.getHeight() + 2 * margin);
    }

    private static Track<Rectangle2D> box(Fields fields) throws RenderException {
        Track<Double> width = fields.length("width", 0, FAR);
        Track<Double> height = fields.length("height", 0, FAR);
        return frame -> new Rectangle2D.Double(0, 0, width.at(frame), height.at(frame));
    }

    private static Content painted(
            Fields fields, Style.Use use, SceneReferences needs, Track<Rectangle2D> box, Track<Shape> shape)
            throws RenderException {
        Style style = Style.read(fields, use, needs);
        return frame -> style.apply(shape.at(frame), box.at(frame), box.at(frame), frame);
    }

    private static Content path(Fields fields, List<Yaml> given, boolean closed, SceneReferences needs)
            throws RenderException {
        needs.count(given.size(), fields);
        List<Track<Point2D>> points = new ArrayList<>();
        for (Yaml value : given) {
            points.add(point(value, fields::length));
        }
        boolean smooth = fields.flag("smooth", false);
        Style style = Style.read(fields, closed ? Style.Use.AREA : Style.Use.LINE, needs);
        return frame -> {
            Shape path = through(points.stream().map(point -> point.at(frame)).toList(), closed, smooth);
            Rectangle2D box = Hull.of(path);
            return style.apply(path, box, box, frame);
        };
    }

    /** Straight lines, or a Catmull-Rom spline, in which a point that is given twice is a corner. */
    private static Shape through(List<Point2D> points, boolean closed, boolean smooth) {
        int count = points.size();
        IntFunction<Point2D> point =
                i -> points.get(closed ? Math.floorMod(i, count) : Math.max(0, Math.min(count - 1, i)));
        Path2D path = new Path2D.Double();
        path.moveTo(points.get(0).getX(), points.get(0).getY());
        for (int i = 0; i < (closed ? count : count - 1); i++) {
            Point2D from = point.apply(i);
            Point2D to = point.apply(i + 1);
            if (smooth && !from.equals(to)) {
                Point2D leaving = handle(from, point.apply(i - 1), to);
                Point2D arriving = handle(to, point.apply(i + 2), from);
                path.curveTo(leaving.getX(), leaving.getY(), arriving.getX(), arriving.getY(), to.getX(), to.getY());
            } else {
                path.lineTo(to.getX(), to.getY());
            }
        }
        if (closed) {
            path.closePath();
        }
        return path;
    }

    private static Point2D handle(Point2D at, Point2D behind, Point2D ahead) {
        return new Point2D.Double(
                at.getX() + (ahead.getX() - behind.getX()) / 6, at.getY() + (ahead.getY() - behind.getY()) / 6);
    }
}
