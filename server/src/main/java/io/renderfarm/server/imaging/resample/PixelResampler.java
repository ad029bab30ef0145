package io.renderfarm.server.imaging.resample;

import static io.renderfarm.server.imaging.resample.Packing.FRACTION_BITS;

import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.Size;

/** Splits rows of pixels into channels for the two passes. */
final class PixelResampler implements Lanczos {
    private final Size size;
    private final boolean hasAlpha;

    /** The first column that counts. */
    private final int left;

    private final int[] pixels;
    private final VerticalPass vertical;
    private final HorizontalPass horizontal;

    PixelResampler(Size source, boolean hasAlpha, Stretch across, Stretch down) {
        this.hasAlpha = hasAlpha;
        size = new Size(across.count(), down.count());
        Kernel kernel = Kernel.of(Axis.ofPixels(source.width()), across, false);
        left = kernel.first()[0];
        pixels = new int[kernel.end() - left];
        Packing packing = hasAlpha ? Packing.TRANSLUCENT : Packing.OPAQUE;
        horizontal = new HorizontalPass(kernel, new Strip.RowLayout(pixels.length, 1, left), down.count(), packing);
        vertical = new VerticalPass(Axis.ofPixels(source.height()), down, packing.channels, pixels.length, horizontal);
    }

    @Override
    public void add(int[] argb, int offset) {
        if (vertical.needsRow()) {
            System.arraycopy(argb, offset + left, pixels, 0, pixels.length);
            split();
        }
        vertical.advance();
    }

    @Override
    public void addRgb(byte[] rgb, int offset) {
        if (vertical.needsRow()) {
            RgbBytes.toPixels(rgb, offset + 3 * left, pixels, 0, pixels.length);
            split();
        }
        vertical.advance();
    }

    @Override
    public Picture result() {
        return new Picture(size.width(), size.height(), horizontal.result(), hasAlpha);
    }

    private void split() {
        if (hasAlpha) {
            for (int channel = 0; channel < 4; channel++) {
                RowMath.timesAlpha(vertical.nextRow(channel), pixels, 24 - 8 * channel, channel == 0 ? 255 : 0);
            }
        } else {
            for (int channel = 0; channel < 3; channel++) {
                RowMath.takeByte(vertical.nextRow(channel), pixels.length, pixels, 16 - 8 * channel, FRACTION_BITS);
            }
        }
    }
}
