package io.renderfarm.api.plugin;

import static java.util.Objects.requireNonNull;

import java.awt.image.BufferedImage;
import java.awt.image.ColorModel;
import java.awt.image.FilteredImageSource;
import java.awt.image.ImageConsumer;
import java.awt.image.ImageFilter;
import java.util.Arrays;
import java.util.Hashtable;
import org.jspecify.annotations.Nullable;

/** Gathers what an {@link ImageFilter} produces, without the toolkit that {@code PixelGrabber} would start. */
final class PixelCollector implements ImageConsumer {
    private @Nullable BufferedImage result;
    private boolean done;

    static BufferedImage filter(BufferedImage image, ImageFilter filter) {
        PixelCollector collector = new PixelCollector();
        new FilteredImageSource(image.getSource(), filter).startProduction(collector);
        if (!collector.done || collector.result == null) {
            throw new IllegalStateException(filter.getClass().getName() + " did not deliver a whole image");
        }
        return collector.result;
    }

    @Override
    public void setDimensions(int width, int height) {
        result = new BufferedImage(width, height, BufferedImage.TYPE_INT_ARGB);
    }

    @Override
    public void setPixels(
            int x, int y, int width, int height, ColorModel model, byte[] pixels, int offset, int stride) {
        int[] wide = new int[pixels.length];
        Arrays.setAll(wide, i -> pixels[i] & 0xff);
        setPixels(x, y, width, height, model, wide, offset, stride);
    }

    @Override
    public void setPixels(int x, int y, int width, int height, ColorModel model, int[] pixels, int offset, int stride) {
        int[] argb = new int[width * height];
        Arrays.setAll(argb, i -> model.getRGB(pixels[offset + i / width * stride + i % width]));
        requireNonNull(result, "pixels came before their dimensions").setRGB(x, y, width, height, argb, 0, width);
    }

    @Override
    public void imageComplete(int status) {
        done |= status == SINGLEFRAMEDONE || status == STATICIMAGEDONE;
    }

    @Override
    public void setProperties(Hashtable<?, ?> properties) {}

    @Override
    public void setColorModel(ColorModel model) {}

    @Override
    public void setHints(int hints) {}
}
