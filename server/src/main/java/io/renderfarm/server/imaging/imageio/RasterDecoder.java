package io.renderfarm.server.imaging.imageio;

import static java.util.Objects.requireNonNull;

import io.renderfarm.api.Format;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.codec.ColourProfile;
import io.renderfarm.server.imaging.codec.Decoder;
import io.renderfarm.server.imaging.codec.Footprint;
import io.renderfarm.server.imaging.codec.RowSink;
import io.renderfarm.server.imaging.codec.SampleRows;
import io.renderfarm.server.imaging.container.Damage;
import io.renderfarm.server.imaging.container.Header;
import io.renderfarm.server.imaging.container.PictureFile;
import io.renderfarm.server.imaging.format.tiff.TiffFile;
import io.renderfarm.server.imaging.format.webp.WebpFile;
import io.renderfarm.server.imaging.picture.Size;
import java.awt.color.ColorSpace;
import java.awt.image.BufferedImage;
import java.awt.image.ColorModel;
import java.awt.image.DataBuffer;
import java.awt.image.IndexColorModel;
import java.awt.image.Raster;
import java.util.Arrays;
import javax.imageio.ImageReadParam;

/**
 * Decodes PNG, TIFF, BMP and WebP into a raster and reads its raw samples. {@code getRGB} is no use for that: it takes
 * gray for linear light and shows it far too bright.
 */
record RasterDecoder(PictureFile file) implements Decoder {

    @Override
    public Header header() {
        return file.header().orElseThrow();
    }

    @Override
    public Footprint footprint(Size wanted) {
        int copies = switch (file.format()) {
            case WEBP -> 12;
            case TIFF -> header().streams() ? 1 : 2;
            default -> 1;
        };
        return new Footprint(copies * header().sampleBytes(), 0);
    }

    @Override
    public void next(Size wanted, RowSink sink) throws RenderException, InterruptedException {
        if (file instanceof TiffFile tiff) {
            tiff.verify(true);
        }
        BufferedImage image = Reading.run(file, reader -> {
            if (!header().stored().equals(new Size(reader.getWidth(0), reader.getHeight(0)))) {
                throw Damage.of(file.format(), "it gives two different sizes");
            }
            ImageReadParam param = reader.getDefaultReadParam();
            if (file.format() == Format.TIFF) {
                param.setDestinationType(reader.getRawImageType(0));
            }
            return reader.read(0, param);
        });
        if (file instanceof WebpFile webp) {
            // TwelveMonkeys makes such a picture opaque.
            webp.uncompressedAlpha()
                    .ifPresent(alpha -> requireNonNull(image.getAlphaRaster())
                            .setDataElements(0, 0, image.getWidth(), image.getHeight(), alpha));
        }
        if (image.getColorModel() instanceof IndexColorModel
                || image.getRaster().getNumBands() < image.getColorModel().getNumComponents()) {
            addIndexed(image, sink);
        } else {
            addSamples(image.getRaster(), image.getColorModel(), sink);
        }
    }

    /** A palette's entries come out of {@code getRGB} unchanged. Gray of fewer than 8 bits comes as a palette too, and may carry a gray profile. */
    private void addIndexed(BufferedImage image, RowSink sink) throws InterruptedException {
        int colours = ColourProfile.needed(header().profile(), 1) == null ? 3 : 1;

        int bands = colours + (image.getColorModel().hasAlpha() ? 1 : 0);
        SampleRows rows = new SampleRows(
                new SampleRows.Layout(header().stored(), 1, colours, bands, false, false).of(file),
                header().profile(),
                sink);
        int[] pixels = new int[image.getWidth()];
        byte[] row = new byte[pixels.length * bands];
        for (int y = 0; y < image.getHeight(); y++) {
            Decoder.checkInterrupt();
            int to = 0;
            for (int argb : image.getRGB(0, y, pixels.length, 1, pixels, 0, pixels.length)) {
                for (int c = colours - 1; c >= 0; c--) {
                    row[to++] = (byte) (argb >> (8 * c));
                }
                if (bands > colours) {
                    row[to++] = (byte) (argb >> 24);
                }
            }
            rows.add(row, 0);
        }
    }

    private void addSamples(Raster raster, ColorModel model, RowSink sink)
            throws RenderException, InterruptedException {
        int type = model.getColorSpace().getType();
        int colours = model.getNumColorComponents();
        if (type != ColorSpace.TYPE_GRAY && type != ColorSpace.TYPE_RGB && type != ColorSpace.TYPE_CMYK) {
            throw Damage.unsupported(file.format(), "colours that are not gray, RGB or CMYK");
        }
        int bands = raster.getNumBands();
        int width = raster.getWidth();
        boolean bytes = raster.getTransferType() == DataBuffer.TYPE_BYTE
                && raster.getNumDataElements() == bands
                && model.getComponentSize(0) == 8;
        boolean deep = model.getComponentSize(0) > 8;
        SampleRows rows = new SampleRows(
                new SampleRows.Layout(header().stored(), 1, colours, bands, deep, model.isAlphaPremultiplied())
                        .of(file),
                header().profile(),
                sink);
        byte[] narrow = new byte[width * bands];
        short[] wide = new short[width * bands];
        double[] samples = new double[width * bands];
        double[] gains = gains(raster, model, deep ? 0xffff : 0xff);
        for (int y = 0; y < raster.getHeight(); y++) {
            Decoder.checkInterrupt();
            if (bytes) {
                rows.add((byte[]) raster.getDataElements(0, y, width, 1, narrow), 0);
                continue;
            }
            raster.getPixels(0, y, width, 1, samples);
            for (int i = 0; i < samples.length; i++) {
                double sample = raster.getTransferType() == DataBuffer.TYPE_INT && samples[i] < 0
                        ? samples[i] + 0x1p32
                        : samples[i];
                wide[i] = (short) Math.max(0, Math.min(0xffff, (int) (sample * gains[i % bands] + 0.5)));
            }
            rows.add(wide, 0);
        }
    }

    /** For each band, what brings its brightest sample to {@code full}. */
    private double[] gains(Raster raster, ColorModel model, int full) throws RenderException {
        int type = raster.getTransferType();
        if (type == DataBuffer.TYPE_SHORT) {
            throw Damage.unsupported(file.format(), "signed samples");
        }
        double[] gains = new double[raster.getNumBands()];
        Arrays.setAll(
                gains,
                band -> type == DataBuffer.TYPE_FLOAT || type == DataBuffer.TYPE_DOUBLE
                        ? full
                        : full
                                / (Math.pow(2, model.getComponentSize(Math.min(band, model.getNumComponents() - 1)))
                                        - 1));
        return gains;
    }
}
