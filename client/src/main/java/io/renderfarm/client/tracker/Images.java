package io.renderfarm.client.tracker;

import io.renderfarm.api.Format;
import java.awt.image.BufferedImage;
import java.awt.image.ColorModel;
import java.awt.image.ComponentColorModel;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageWriteParam;
import javax.imageio.ImageWriter;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageInputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;

/** Carries a program's own images to and from workers, as PNG. */
final class Images {
    private Images() {}

    static byte[] toPng(BufferedImage image) {
        ImageWriter writer = ImageIO.getImageWritersByFormatName("png").next();
        ImageWriteParam fast = writer.getDefaultWriteParam();
        fast.setCompressionMode(ImageWriteParam.MODE_EXPLICIT);
        fast.setCompressionQuality(0.85f);
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ImageOutputStream out = new MemoryCacheImageOutputStream(bytes)) {
            writer.setOutput(out);
            writer.write(null, new IIOImage(toSrgb(image), null, null), fast);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } finally {
            writer.dispose();
        }
        return bytes.toByteArray();
    }

    static BufferedImage read(byte[] content, Format format) throws IOException {
        BufferedImage image = ImageIO.read(new MemoryCacheImageInputStream(new ByteArrayInputStream(content)));
        if (image == null) {
            throw new IOException("ImageIO cannot read " + format + " in this program; ask for PNG");
        }
        return toSrgb(image);
    }

    /** Gray samples are taken as they are shown; {@code getRGB} takes them for linear light, 50 to 70 levels off. */
    private static BufferedImage toSrgb(BufferedImage image) {
        int width = image.getWidth();
        ColorModel model = image.getColorModel();
        boolean gray = model instanceof ComponentColorModel && model.getNumColorComponents() == 1;
        BufferedImage srgb = new BufferedImage(
                width, image.getHeight(), model.hasAlpha() ? BufferedImage.TYPE_INT_ARGB : BufferedImage.TYPE_INT_RGB);
        int[] row = new int[width];
        for (int y = 0; y < image.getHeight(); y++) {
            if (gray) {
                for (int x = 0; x < width; x++) {
                    float[] sample =
                            model.getNormalizedComponents(image.getRaster().getDataElements(x, y, null), null, 0);
                    row[x] = (Math.round((model.hasAlpha() ? sample[1] : 1) * 255) << 24)
                            | (Math.round(sample[0] * 255) * 0x010101);
                }
            } else {
                image.getRGB(0, y, width, 1, row, 0, width);
            }
            srgb.getRaster().setDataElements(0, y, width, 1, row);
        }
        return srgb;
    }
}
