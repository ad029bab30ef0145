package io.renderfarm.server.imaging.imageio;

import io.renderfarm.api.Format;
import io.renderfarm.server.imaging.codec.Interleaved;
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
import java.awt.image.WritableRaster;
import java.io.IOException;
import java.io.OutputStream;
import java.util.stream.IntStream;
import javax.imageio.IIOImage;
import javax.imageio.ImageWriteParam;
import javax.imageio.ImageWriter;
import javax.imageio.metadata.IIOMetadata;
import javax.imageio.plugins.tiff.BaselineTIFFTagSet;
import javax.imageio.plugins.tiff.TIFFDirectory;
import javax.imageio.plugins.tiff.TIFFField;
import javax.imageio.plugins.tiff.TIFFTagSet;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;

/** Writes TIFF and BMP with the JDK's writers, set as libvips sets its own. */
final class StillWriter {
    private static final int STRIP_ROWS = 128;

    private StillWriter() {}

    static void write(Picture picture, Format format, OutputStream to) throws IOException {
        ImageWriter writer = ImageIoCodecs.writer(format.name());
        try (ImageOutputStream out = new MemoryCacheImageOutputStream(to)) {
            BufferedImage narrow = NarrowImage.of(picture, format);
            BufferedImage image = narrow != null ? narrow : interleaved(picture);
            ImageWriteParam param = writer.getDefaultWriteParam();
            IIOMetadata tags = null;
            if (format == Format.TIFF) {
                param.setCompressionMode(ImageWriteParam.MODE_EXPLICIT);
                param.setCompressionType("LZW");
                tags = tiffTags(!(image.getColorModel() instanceof IndexColorModel));
            }
            writer.setOutput(out);
            writer.write(null, new IIOImage(image, null, tags), param);
        } finally {
            writer.dispose();
        }
    }

    /** Storing each sample less its left neighbour takes a third off a photo, but does not suit a palette's indexes. */
    private static IIOMetadata tiffTags(boolean differences) {
        BaselineTIFFTagSet baseline = BaselineTIFFTagSet.getInstance();
        TIFFDirectory tags = new TIFFDirectory(new TIFFTagSet[] {baseline}, null);
        tags.addTIFFField(new TIFFField(baseline.getTag(BaselineTIFFTagSet.TAG_ROWS_PER_STRIP), STRIP_ROWS));
        if (differences) {
            tags.addTIFFField(new TIFFField(
                    baseline.getTag(BaselineTIFFTagSet.TAG_PREDICTOR),
                    BaselineTIFFTagSet.PREDICTOR_HORIZONTAL_DIFFERENCING));
        }
        return tags.getAsMetadata();
    }

    /** Bytes in RGB order are the one layout that the writers copy by the row instead of by the sample. */
    private static BufferedImage interleaved(Picture picture) {
        int bands = Interleaved.bands(picture);
        byte[] samples = new byte[Math.multiplyExact(picture.argb().length, bands)];
        Interleaved.unpack(picture, 0, picture.argb().length, samples);
        WritableRaster raster = Raster.createInterleavedRaster(
                new DataBufferByte(samples, samples.length),
                picture.width(),
                picture.height(),
                picture.width() * bands,
                bands,
                IntStream.range(0, bands).toArray(),
                null);
        int transparency = picture.hasAlpha() ? Transparency.TRANSLUCENT : Transparency.OPAQUE;
        ColorModel model = new ComponentColorModel(
                ColorSpace.getInstance(ColorSpace.CS_sRGB),
                picture.hasAlpha(),
                false,
                transparency,
                DataBuffer.TYPE_BYTE);
        return new BufferedImage(model, raster, false, null);
    }
}
