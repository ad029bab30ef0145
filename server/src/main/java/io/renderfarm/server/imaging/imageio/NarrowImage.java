package io.renderfarm.server.imaging.imageio;

import io.renderfarm.api.Format;
import io.renderfarm.server.imaging.codec.Interleaved;
import io.renderfarm.server.imaging.palette.ColourIndex;
import io.renderfarm.server.imaging.picture.Picture;
import java.awt.Transparency;
import java.awt.color.ColorSpace;
import java.awt.image.BufferedImage;
import java.awt.image.ColorModel;
import java.awt.image.ComponentColorModel;
import java.awt.image.DataBuffer;
import java.awt.image.DataBufferByte;
import java.awt.image.IndexColorModel;
import java.awt.image.Raster;
import java.awt.image.SampleModel;
import java.awt.image.WritableRaster;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A picture in as few channels as it needs, for TIFF and BMP: indexes into a palette, gray, or RGB. No pixel changes. */
public final class NarrowImage {
    private static final int BLACK = 0xff000000;
    private static final int WHITE = 0xffffffff;

    private NarrowImage() {}

    /** Whether a TIFF of it is best written with a palette or with one bit a pixel, which libvips does not do. */
    public static boolean needsPalette(Picture picture) {
        return indexed(picture, Format.TIFF) != null;
    }

    static BufferedImage of(Picture picture, Format format) {
        ColourIndex indexed = indexed(picture, format);
        if (indexed != null) {
            return withPalette(picture, indexed, format);
        }
        return picture.isGray() ? gray(picture) : interleaved(picture);
    }

    private static @Nullable ColourIndex indexed(Picture picture, Format format) {
        ColourIndex indexed =
                picture.hasAlpha() ? null : ColourIndex.of(picture.argb()).orElse(null);
        boolean plainGray = indexed != null && format == Format.TIFF && !isBilevel(indexed) && picture.isGray();
        return plainGray ? null : indexed;
    }

    private static boolean isBilevel(ColourIndex indexed) {
        return Arrays.stream(indexed.colours()).allMatch(colour -> colour == BLACK || colour == WHITE);
    }

    private static BufferedImage withPalette(Picture picture, ColourIndex indexed, Format format) {
        int count = indexed.colours().length;
        // A TIFF's palette has at least 4 bits.
        int bits = count <= 2 && (format == Format.BMP || isBilevel(indexed)) ? 1 : count <= 16 ? 4 : 8;
        int[] colours = Arrays.copyOf(indexed.colours(), 1 << bits);
        if (isBilevel(indexed)) {
            colours[1] = colours[0] == BLACK ? WHITE : BLACK;
        }
        ColorModel model = new IndexColorModel(bits, colours.length, colours, 0, false, -1, DataBuffer.TYPE_BYTE);
        return image(picture, model, indexed.indexes(picture.argb()));
    }

    private static BufferedImage gray(Picture picture) {
        int bands = picture.hasAlpha() ? 2 : 1;
        byte[] samples = new byte[bands * picture.argb().length];
        for (int i = 0; i < samples.length; i++) {
            samples[i] = (byte) (picture.argb()[i / bands] >> (24 * (i % bands)));
        }
        return image(picture, model(true, picture.hasAlpha()), samples);
    }

    /** Bytes in RGB order are the one layout that the writers copy by the row instead of by the sample. */
    private static BufferedImage interleaved(Picture picture) {
        byte[] samples = new byte[Math.multiplyExact(picture.argb().length, Interleaved.bands(picture))];
        Interleaved.unpack(picture, 0, picture.argb().length, samples);
        ColorModel model = model(false, picture.hasAlpha());
        SampleModel layout = model.createCompatibleSampleModel(picture.width(), picture.height());
        return new BufferedImage(
                model,
                Raster.createWritableRaster(layout, new DataBufferByte(samples, samples.length), null),
                false,
                null);
    }

    /** For samples of one byte each. */
    static ColorModel model(boolean gray, boolean alpha) {
        return new ComponentColorModel(
                ColorSpace.getInstance(gray ? ColorSpace.CS_GRAY : ColorSpace.CS_sRGB),
                alpha,
                false,
                alpha ? Transparency.TRANSLUCENT : Transparency.OPAQUE,
                DataBuffer.TYPE_BYTE);
    }

    private static BufferedImage image(Picture picture, ColorModel model, byte[] samples) {
        WritableRaster raster = model.createCompatibleWritableRaster(picture.width(), picture.height());
        raster.setDataElements(0, 0, picture.width(), picture.height(), samples);
        return new BufferedImage(model, raster, false, null);
    }
}
