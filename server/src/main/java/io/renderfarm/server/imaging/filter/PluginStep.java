package io.renderfarm.server.imaging.filter;

import static java.util.Objects.requireNonNull;

import io.renderfarm.api.Cause;
import io.renderfarm.api.plugin.Operation;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.picture.Geometry;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.Size;
import io.renderfarm.server.imaging.picture.Step;
import io.renderfarm.server.imaging.picture.StepContext;
import java.awt.Dimension;
import java.awt.color.ColorSpace;
import java.awt.image.BufferedImage;
import java.awt.image.Raster;
import org.jspecify.annotations.Nullable;

/** Runs a plug-in's operation on a copy of the picture, and takes back an image of any type. */
record PluginStep(String name, Operation operation) implements Step {
    @Override
    public Size outputSize(Size input) throws RenderException {
        try {
            Dimension size = operation.outputSize(input.width(), input.height());
            return new Size(size.width, size.height);
        } catch (IllegalArgumentException e) {
            throw refusal(e);
        }
    }

    @Override
    public @Nullable Geometry geometry(Size input) {
        return null;
    }

    @Override
    public Picture apply(Picture input, StepContext context) throws RenderException {
        BufferedImage result;
        try {
            result = operation.apply(input.copy().asImage());
        } catch (IllegalArgumentException e) {
            throw refusal(e);
        }
        int[] argb = pixels(requireNonNull(result, () -> "filter '" + name + "' returned no image"));
        return new Picture(result.getWidth(), result.getHeight(), argb, true).trimAlpha();
    }

    private static int[] pixels(BufferedImage image) {
        int width = image.getWidth();
        int height = image.getHeight();
        if (image.getColorModel().getColorSpace().getType() != ColorSpace.TYPE_GRAY) {
            return image.getRGB(0, 0, width, height, null, 0, width);
        }
        // getRGB takes gray for linear light and brightens it, while drawing and encoding keep its levels.
        int[] argb = new int[width * height];
        Raster raster = image.getRaster();
        double white = (1L << image.getColorModel().getComponentSize(0)) - 1.0;
        for (int i = 0; i < argb.length; i++) {
            int level = (int) Math.round(raster.getSample(i % width, i / width, 0) * 255.0 / white);
            argb[i] = (image.getRGB(i % width, i / width) & 0xff000000) | (level * 0x010101);
        }
        return argb;
    }

    private RenderException refusal(IllegalArgumentException e) {
        return new RenderException(Cause.BAD_INPUT, "filter '" + name + "': " + e.getMessage());
    }
}
