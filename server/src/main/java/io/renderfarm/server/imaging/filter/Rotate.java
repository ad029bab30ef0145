package io.renderfarm.server.imaging.filter;

import io.renderfarm.api.plugin.Parameter;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.picture.Geometry;
import io.renderfarm.server.imaging.picture.Orientation;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.Size;
import io.renderfarm.server.imaging.picture.Step;
import io.renderfarm.server.imaging.picture.StepContext;
import org.jspecify.annotations.Nullable;

/** Turns a picture clockwise by bilinear sampling into its bounding box. */
record Rotate(double degrees, int background) implements Step {
    private static final Parameter<Double> DEGREES = Parameter.number("degrees", -3600, 3600);
    private static final Parameter<Integer> BACKGROUND =
            Parameter.colour("background").orElse("transparent");

    static final FilterType TYPE = FilterType.of(
            "Turns clockwise by any angle, on a canvas that holds the whole result.",
            "rotate=12",
            arguments -> of(arguments.get(DEGREES), arguments.get(BACKGROUND)),
            DEGREES,
            BACKGROUND);

    private static Step of(double degrees, int background) {
        return degrees % 90 == 0
                ? new Turn(Orientation.clockwise((int) degrees / 90))
                : new Rotate(degrees, background);
    }

    @Override
    public Size outputSize(Size input) throws RenderException {
        double cos = Math.abs(cos());
        double sin = Math.abs(sin());
        return Pixels.size(
                Math.round(input.width() * cos + input.height() * sin),
                Math.round(input.width() * sin + input.height() * cos));
    }

    @Override
    public @Nullable Geometry geometry(Size input) {
        return null;
    }

    @Override
    public Picture apply(Picture input, StepContext context) throws RenderException {
        Size size = outputSize(input.size());
        double cos = cos();
        double sin = sin();
        int[] out = new int[size.width() * size.height()];
        Average sum = new Average();
        for (int y = 0, i = 0; y < size.height(); y++) {
            double down = y - (size.height() - 1) / 2.0;
            for (int x = 0; x < size.width(); x++) {
                double across = x - (size.width() - 1) / 2.0;
                double fromX = across * cos + down * sin + (input.width() - 1) / 2.0;
                double fromY = down * cos - across * sin + (input.height() - 1) / 2.0;
                out[i++] = sample(input, fromX, fromY, sum);
            }
        }
        return new Picture(size.width(), size.height(), out, input.hasAlpha() || background >>> 24 != 255);
    }

    private int sample(Picture input, double x, double y, Average sum) {
        int left = (int) Math.floor(x);
        int top = (int) Math.floor(y);
        if (left < -1 || top < -1 || left >= input.width() || top >= input.height()) {
            return background;
        }
        double right = x - left;
        double below = y - top;
        sum.add(at(input, left, top), (1 - right) * (1 - below));
        sum.add(at(input, left + 1, top), right * (1 - below));
        sum.add(at(input, left, top + 1), (1 - right) * below);
        sum.add(at(input, left + 1, top + 1), right * below);
        return sum.take();
    }

    private int at(Picture input, int x, int y) {
        return x < 0 || y < 0 || x >= input.width() || y >= input.height()
                ? background
                : input.argb()[y * input.width() + x];
    }

    private double cos() {
        return StrictMath.cos(Math.toRadians(degrees));
    }

    private double sin() {
        return StrictMath.sin(Math.toRadians(degrees));
    }
}
