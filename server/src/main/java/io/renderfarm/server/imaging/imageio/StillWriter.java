package io.renderfarm.server.imaging.imageio;

import io.renderfarm.api.Format;
import io.renderfarm.server.imaging.picture.Picture;
import java.awt.image.BufferedImage;
import java.awt.image.IndexColorModel;
import java.io.IOException;
import java.io.OutputStream;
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
            BufferedImage image = NarrowImage.of(picture, format);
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
}
