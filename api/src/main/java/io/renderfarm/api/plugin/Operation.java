package io.renderfarm.api.plugin;

import java.awt.Dimension;
import java.awt.image.BufferedImage;
import java.awt.image.BufferedImageOp;
import java.awt.image.ImageFilter;

/** A filter bound to its arguments. Several threads may apply it at once, and its result may depend on nothing but the image. */
@FunctionalInterface
public interface Operation {
    /**
     * Filters an upright sRGB image of type {@code TYPE_INT_ARGB}. The image is a copy, which may be changed and
     * returned.
     *
     * @throws IllegalArgumentException with a message for users, if the image does not suit the filter. Any other
     *     exception counts as the worker's fault, and the image is tried on another.
     */
    BufferedImage apply(BufferedImage image);

    /** The largest result for an image of this size. An operation that enlarges must say so, as memory is reserved by it. */
    default Dimension outputSize(int width, int height) {
        return new Dimension(width, height);
    }

    /** Wraps an operation of Java2D, such as a {@code ConvolveOp} or a {@code LookupOp}. */
    static Operation of(BufferedImageOp op) {
        return image -> op.filter(image, null);
    }

    /** Wraps a filter of the producer and consumer kind, such as an {@code RGBImageFilter}. Each image gets a clone of it. */
    static Operation of(ImageFilter filter) {
        return image -> PixelCollector.filter(image, filter);
    }
}
