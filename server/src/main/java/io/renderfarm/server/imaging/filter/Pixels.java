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

    /** A rectangle that lies inside the picture. */
    static Picture cut(Picture input, int x, int y, Size size) {
        int[] out = new int[size.width() * size.height()];
        for (int row = 0; row < size.height(); row++) {
            System.arraycopy(input.argb(), (y + row) * input.width() + x, out, row * size.width(), size.width());
        }
        return new Picture(size.width(), size.height(), out, input.hasAlpha());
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
