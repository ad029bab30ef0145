package io.renderfarm.server.imaging;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.server.imaging.picture.Picture;
import java.awt.image.BufferedImage;
import java.awt.image.Raster;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.DoubleSummaryStatistics;
import java.util.function.IntBinaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageWriteParam;
import javax.imageio.ImageWriter;
import javax.imageio.stream.MemoryCacheImageOutputStream;

/** Test pictures, written and read by ImageIO alone, and ways to compare them. */
final class Pictures {
    private Pictures() {}

    static Picture of(int width, int height, IntBinaryOperator argbAt) {
        int[] argb = IntStream.range(0, width * height)
                .map(i -> argbAt.applyAsInt(i % width, i / width))
                .toArray();
        return new Picture(width, height, argb, IntStream.of(argb).anyMatch(pixel -> pixel >>> 24 != 255));
    }

    /** Smooth, colourful and unlike any of its mirror images. */
    static Picture landscape(int width, int height) {
        return of(width, height, (x, y) -> {
            int wave = (int) (128 + 100 * Math.sin(9.0 * x / width + 14.0 * y * y / height / height));
            return 0xff000000 | (20 + 215 * x / width) << 16 | (230 - 200 * y / height) << 8 | wave;
        });
    }

    /** The landscape, fading out towards the left. */
    static Picture translucent(int width, int height) {
        Picture opaque = landscape(width, height);
        return of(width, height, (x, y) -> Math.min(255, 300 * x / width) << 24 | (at(opaque, x, y) & 0xffffff));
    }

    static int at(Picture picture, int x, int y) {
        return picture.argb()[y * picture.width() + x];
    }

    static byte[] png(Picture picture) throws IOException {
        return write(picture, "png");
    }

    static byte[] write(Picture picture, String format) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        assertThat(ImageIO.write(image(picture), format, out)).isTrue();
        return out.toByteArray();
    }

    static byte[] jpeg(Picture picture, boolean progressive) throws IOException {
        ImageWriter writer = ImageIO.getImageWritersByFormatName("jpeg").next();
        ImageWriteParam param = writer.getDefaultWriteParam();
        param.setCompressionMode(ImageWriteParam.MODE_EXPLICIT);
        param.setCompressionQuality(0.95f);
        param.setProgressiveMode(progressive ? ImageWriteParam.MODE_DEFAULT : ImageWriteParam.MODE_DISABLED);
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (MemoryCacheImageOutputStream out = new MemoryCacheImageOutputStream(bytes)) {
            writer.setOutput(out);
            writer.write(null, new IIOImage(image(picture), null, null), param);
        }
        return bytes.toByteArray();
    }

    /** A JPEG with one more segment at its start. */
    static byte[] withSegment(byte[] jpeg, int marker, byte[] payload) {
        byte[] segment = ByteBuffer.allocate(4 + payload.length)
                .put((byte) -1)
                .put((byte) marker)
                .putShort((short) (payload.length + 2))
                .put(payload)
                .array();
        return insert(jpeg, 2, segment);
    }

    static byte[] withOrientation(byte[] jpeg, int orientation) {
        return withSegment(
                jpeg,
                0xe1,
                latin1("Exif\0\0MM\0*\0\0\0\10\0\1\1\22\0\3\0\0\0\1\0" + (char) orientation + "\0\0\0\0\0\0"));
    }

    static byte[] insert(byte[] file, int at, byte[] more) {
        return ByteBuffer.allocate(file.length + more.length)
                .put(file, 0, at)
                .put(more)
                .put(file, at, file.length - at)
                .array();
    }

    static byte[] latin1(String text) {
        return text.getBytes(ISO_8859_1);
    }

    static int indexOf(byte[] file, String text) {
        return new String(file, ISO_8859_1).indexOf(text);
    }

    /** Gray is read from its samples, as {@code getRGB} takes it for linear light. */
    static Picture read(byte[] file) throws IOException {
        BufferedImage image = ImageIO.read(new ByteArrayInputStream(file));
        int width = image.getWidth();
        if (image.getColorModel().getNumColorComponents() == 1) {
            Raster samples = image.getRaster();
            boolean alpha = samples.getNumBands() > 1;
            return of(
                    width,
                    image.getHeight(),
                    (x, y) -> (alpha ? samples.getSample(x, y, 1) : 255) << 24 | 0x010101 * samples.getSample(x, y, 0));
        }
        return new Picture(
                width,
                image.getHeight(),
                image.getRGB(0, 0, width, image.getHeight(), null, 0, width),
                image.getColorModel().hasAlpha());
    }

    /** One channel, with 0 for red, as it looks on white. */
    static double onWhite(int argb, int channel) {
        return 255 - (argb >>> 24) / 255.0 * (255 - (argb >> (16 - 8 * channel) & 255));
    }

    /** How far apart each sample of two pictures of one size looks on white. */
    static DoubleSummaryStatistics difference(Picture a, Picture b) {
        return differences(a, b).summaryStatistics();
    }

    static double psnr(Picture a, Picture b) {
        return 10
                * Math.log10(
                        255 * 255 / differences(a, b).map(d -> d * d).average().orElseThrow());
    }

    private static DoubleStream differences(Picture a, Picture b) {
        assertThat(a.size()).isEqualTo(b.size());
        return IntStream.range(0, 3 * a.argb().length)
                .mapToDouble(i -> Math.abs(onWhite(a.argb()[i / 3], i % 3) - onWhite(b.argb()[i / 3], i % 3)));
    }

    private static BufferedImage image(Picture picture) {
        BufferedImage image = new BufferedImage(
                picture.width(),
                picture.height(),
                picture.hasAlpha() ? BufferedImage.TYPE_4BYTE_ABGR : BufferedImage.TYPE_3BYTE_BGR);
        image.setRGB(0, 0, picture.width(), picture.height(), picture.argb(), 0, picture.width());
        return image;
    }
}
