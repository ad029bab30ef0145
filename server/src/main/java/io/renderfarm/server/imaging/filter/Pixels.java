package io.renderfarm.server.imaging.filter;

import io.renderfarm.api.Cause;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.Size;
import java.util.Arrays;

/** Small things that many filters do with pictures. */
final class Pixels {
    private Pixels() {}

    /** A size from arithmetic that may have run over, with each side at least 1. */
    static Size size(long width, long height) throws RenderException {
        if (width > Integer.MAX_VALUE || height > Integer.MAX_VALUE) {
            throw new RenderException(Cause.TOO_LARGE, "the picture would become " + width + "x" + height + " pixels");
        }
        return new Size((int) Math.max(1, width), (int) Math.max(1, height));
    }

    /** {@code side * numerator / denominator}, exactly, with a half rounded up as libvips does. */
    static long scaled(long side, long numerator, long denominator) {
        return (2 * side * numerator + denominator) / (2 * denominator);
    }

    /** The pixel at a place, or the nearest one if that is outside. */
    static int nearest(Picture picture, int x, int y) {
        int row = Math.max(0, Math.min(picture.height() - 1, y));
        return picture.argb()[row * picture.width() + Math.max(0, Math.min(picture.width() - 1, x))];
    }

    static int withAlpha(int pixel, int alpha) {
        return (alpha << 24) | (pixel & 0xffffff);
    }

    /** The largest difference between two colours in red, green or blue. */
    static int distance(int a, int b) {
        int most = 0;
        for (int shift = 0; shift < 24; shift += 8) {
            most = Math.max(most, Math.abs(((a >> shift) & 0xff) - ((b >> shift) & 0xff)));
        }
        return most;
    }

    /** The picture with its corner at {@code (x, y)} of a larger one, and a colour around it. */
    static Picture embed(Picture input, int x, int y, Size size, int colour) {
        if (size.equals(input.size())) {
            return input;
        }
        int[] out = new int[size.width() * size.height()];
        Arrays.fill(out, colour);
        for (int row = 0; row < input.height(); row++) {
            System.arraycopy(input.argb(), row * input.width(), out, (y + row) * size.width() + x, input.width());
        }
        return new Picture(size.width(), size.height(), out, input.hasAlpha() || colour >>> 24 != 255);
    }
}
