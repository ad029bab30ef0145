package io.renderfarm.server.imaging.scene;

import io.renderfarm.api.internal.yaml.Yaml;
import io.renderfarm.api.wire.RenderException;
import java.awt.Color;
import java.awt.LinearGradientPaint;
import java.awt.Paint;
import java.awt.RadialGradientPaint;
import java.awt.geom.AffineTransform;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Reads colours and gradients. A gradient is laid out in shares of the box of whatever it paints. */
final class Paints {
    /** A paint that is fitted to a box. */
    interface Fill {
        Paint at(Frame frame, Rectangle2D box);
    }

    private enum Kind {
        LINEAR,
        RADIAL
    }

    private record Stops(float[] places, Color[] colours) {}

    private Paints() {}

    /** Empty if there is no such field. */
    static Optional<Fill> read(Fields fields, String name, SceneReferences needs) throws RenderException {
        return fields.has(name) ? Optional.of(read(fields.get(name), needs)) : Optional.empty();
    }

    private static Fill read(Yaml value, SceneReferences needs) throws RenderException {
        if (value.isMapping() && (new Fields(value).has("gradient") || new Fields(value).has("colours"))) {
            return gradient(new Fields(value), needs);
        }
        Track<Integer> colour = Keyframes.colour(value, needs);
        return (frame, box) -> new Color(colour.at(frame), true);
    }

    private static Fill gradient(Fields fields, SceneReferences needs) throws RenderException {
        Kind kind = fields.choice("gradient", Kind.LINEAR);
        fields.only(
                kind == Kind.LINEAR ? "a linear gradient" : "a radial gradient",
                "gradient colours stops " + (kind == Kind.LINEAR ? "angle" : "centre radius"));
        Track<Stops> stops = stops(fields, needs);
        if (kind == Kind.LINEAR) {
            Track<Double> angle = fields.number("angle", -Figures.FAR, Figures.FAR, 180);
            return (frame, box) -> linear(stops.at(frame), Math.toRadians(angle.at(frame)), box);
        }
        Track<Point2D> centre = fields.has("centre")
                ? Figures.point(fields.get("centre"), Keyframes::number)
                : frame -> new Point2D.Double(0.5, 0.5);
        Track<Double> radius = fields.number("radius", 0.001, 100, 0.5);
        return (frame, box) -> radial(stops.at(frame), centre.at(frame), radius.at(frame), box);
    }

    private static Track<Stops> stops(Fields fields, SceneReferences needs) throws RenderException {
        List<Track<Integer>> colours = new ArrayList<>();
        for (Yaml colour : fields.get("colours").list(2, 64, "a list of 2 to 64 colours")) {
            colours.add(Keyframes.colour(colour, needs));
        }
        int count = colours.size();
        List<Track<Double>> places = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            double even = i / (count - 1.0);
            places.add(
                    fields.has("stops")
                            ? Keyframes.number(
                                    fields.get("stops")
                                            .list(count, count, "a list of one number for each colour")
                                            .get(i),
                                    0,
                                    1)
                            : frame -> even);
        }
        return frame -> stops(
                colours.stream().mapToInt(colour -> colour.at(frame)).toArray(),
                places.stream().mapToDouble(place -> place.at(frame)).toArray());
    }

    /**
     * Java2D wants places that rise strictly, and fades towards the hidden colour of a transparent stop. So each stop
     * becomes two, a hair apart, and a transparent one takes the colour of its neighbour on each side.
     */
    private static Stops stops(int[] colours, double[] places) {
        float hair = 1e-6f;
        Stops stops = new Stops(new float[2 * colours.length], new Color[2 * colours.length]);
        double reached = 0;
        for (int i = 0; i < stops.places.length; i++) {
            int own = colours[i / 2];
            int neighbour = colours[Math.max(0, Math.min(colours.length - 1, i / 2 + (i % 2 == 0 ? -1 : 1)))];
            reached = Math.max(reached, places[i / 2]);
            stops.places[i] = (float) (reached * (1 - hair * stops.places.length) + hair * i);
            stops.colours[i] = new Color(own >>> 24 == 0 ? neighbour & 0xffffff : own, true);
        }
        return stops;
    }

    /** As in CSS, 0 points up and the gradient's ends touch the box's corners. */
    private static Paint linear(Stops stops, double angle, Rectangle2D box) {
        double across = StrictMath.sin(angle);
        double down = -StrictMath.cos(angle);
        double half = Math.max(0.5, (Math.abs(box.getWidth() * across) + Math.abs(box.getHeight() * down)) / 2);
        return new LinearGradientPaint(
                new Point2D.Double(box.getCenterX() - half * across, box.getCenterY() - half * down),
                new Point2D.Double(box.getCenterX() + half * across, box.getCenterY() + half * down),
                stops.places,
                stops.colours);
    }

    private static Paint radial(Stops stops, Point2D centre, double radius, Rectangle2D box) {
        AffineTransform toBox = new AffineTransform(
                Math.max(1, box.getWidth()), 0, 0, Math.max(1, box.getHeight()), box.getX(), box.getY());
        return new RadialGradientPaint(
                centre,
                (float) radius,
                centre,
                stops.places,
                stops.colours,
                RadialGradientPaint.CycleMethod.NO_CYCLE,
                RadialGradientPaint.ColorSpaceType.SRGB,
                toBox);
    }
}
