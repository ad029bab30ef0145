package io.renderfarm.server.imaging.picture;

import java.awt.image.BufferedImage;
import java.awt.image.ColorModel;
import java.awt.image.DataBufferInt;
import java.awt.image.Raster;
import java.awt.image.WritableRaster;

/**
 * An upright sRGB picture. Once it is handed on, nobody changes its pixels.
 *
 * @param argb row by row, not premultiplied
 * @param hasAlpha false promises that every alpha is 255
 */
public record Picture(int width, int height, int[] argb, boolean hasAlpha) implements Bitmap {
    private static final int[] ARGB_MASKS = {0xff0000, 0xff00, 0xff, 0xff000000};

    @Override
    public Size size() {
        return new Size(width, height);
    }

    @Override
    public Picture picture() {
        return this;
    }

    /** A picture of the same size with other pixels. */
    public Picture with(int[] pixels, boolean alpha) {
        return new Picture(width, height, pixels, alpha);
    }

    /** The same, for pixels that are opaque if these are. */
    public Picture with(int[] pixels) {
        return with(pixels, hasAlpha);
    }

    /** One whose pixels the caller may change. */
    public Picture copy() {
        return with(argb.clone());
    }

    /** Whether red, green and blue are equal in every pixel. */
    public boolean isGray() {
        for (int pixel : argb) {
            if (((pixel ^ pixel >> 8) & 0xffff) != 0) {
                return false;
            }
        }
        return true;
    }

    /** The part of this size whose top left corner is at {@code (x, y)}. */
    public Picture crop(int x, int y, Size size) {
        if (size.equals(size())) {
            return this;
        }
        int[] part = new int[size.width() * size.height()];
        for (int row = 0; row < size.height(); row++) {
            System.arraycopy(argb, (y + row) * width + x, part, row * size.width(), size.width());
        }
        return new Picture(size.width(), size.height(), part, hasAlpha);
    }

    /** The same pixels, marked as having no alpha if every one of them is opaque. */
    public Picture trimAlpha() {
        int common = -1;
        for (int i = 0; hasAlpha && i < argb.length && common >>> 24 == 255; i++) {
            common &= argb[i];
        }
        return hasAlpha && common >>> 24 == 255 ? with(argb, false) : this;
    }

    /** A {@code TYPE_INT_ARGB} view of the same pixels. */
    public BufferedImage asImage() {
        WritableRaster raster =
                Raster.createPackedRaster(new DataBufferInt(argb, argb.length), width, height, width, ARGB_MASKS, null);
        return new BufferedImage(ColorModel.getRGBdefault(), raster, false, null);
    }
}
