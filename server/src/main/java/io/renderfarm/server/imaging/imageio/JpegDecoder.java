package io.renderfarm.server.imaging.imageio;

import io.renderfarm.api.Cause;
import io.renderfarm.api.Format;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.codec.Decoder;
import io.renderfarm.server.imaging.codec.Footprint;
import io.renderfarm.server.imaging.codec.RowSink;
import io.renderfarm.server.imaging.codec.SampleRows;
import io.renderfarm.server.imaging.container.Damage;
import io.renderfarm.server.imaging.container.Header;
import io.renderfarm.server.imaging.format.jpeg.JpegFile;
import io.renderfarm.server.imaging.picture.Levels;
import io.renderfarm.server.imaging.picture.Size;
import java.awt.Point;
import java.awt.image.BufferedImage;
import java.awt.image.ComponentSampleModel;
import java.awt.image.DataBuffer;
import java.awt.image.DataBufferByte;
import java.awt.image.Raster;
import java.awt.image.WritableRaster;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import javax.imageio.ImageReadParam;

/** Decodes JPEG with the JDK's libjpeg, and judges its warnings: by default it fills in what a damaged file lacks. */
public final class JpegDecoder implements Decoder {
    private static final List<String> HARMLESS = List.of("extraneous bytes", "Inconsistent progression");

    private final JpegFile file;

    JpegDecoder(JpegFile file) throws RenderException {
        this.file = file.exact();
    }

    /** Decodes a file only to learn whether its pixels are whole. */
    public static void verify(JpegFile file) throws RenderException, InterruptedException {
        new JpegDecoder(file).read(reader -> {
            ImageReadParam param = reader.getDefaultReadParam();
            param.setSourceSubsampling(reader.getWidth(0), 1, 0, 0);
            return reader.readRaster(0, param);
        });
    }

    @Override
    public Header header() {
        return file.header().orElseThrow();
    }

    @Override
    public Footprint footprint(Size wanted) {
        return new Footprint(file.components() == 4 ? header().sampleBytes() : 0, file.coefficientBytes());
    }

    @Override
    public void next(Size wanted, RowSink sink) throws RenderException, InterruptedException {
        Size size = header().stored();
        int bands = file.components();
        SampleRows rows =
                new SampleRows(new SampleRows.Layout(size, 1, bands, bands, false, false), header().profile(), sink);
        if (bands == 4) {
            addInks(read(reader -> reader.readRaster(0, null)), rows);
            return;
        }
        Funnel funnel = new Funnel(size, bands, (file.scans() - 1L) * size.height(), rows);
        read(reader -> {
            ImageReadParam param = reader.getDefaultReadParam();
            param.setDestination(new BufferedImage(NarrowImage.model(bands == 1, false), funnel, false, null));
            return reader.read(0, param);
        });
        if (funnel.nextRow != size.height()) {
            throw Damage.of(Format.JPEG, "its scans do not make one picture");
        }
    }

    private <T> T read(Reading.Action<T> action) throws RenderException, InterruptedException {
        List<String> warnings = new ArrayList<>();
        T result;
        try {
            result = Reading.run(file, reader -> {
                reader.addIIOReadWarningListener((source, warning) -> warnings.add(warning));
                return action.read(reader);
            });
        } catch (RenderException e) {
            if (file.arithmetic() && e.kind() == Cause.BAD_INPUT) {
                throw new RenderException(
                        Cause.UNSUPPORTED, "this JDK cannot decode this arithmetic-coded JPEG; libvips may");
            }
            throw e;
        }
        for (String warning : warnings) {
            if (!file.ended() || warning.contains("premature end")) {
                throw Damage.cutShort(Format.JPEG);
            } else if (HARMLESS.stream().noneMatch(warning::contains)) {
                throw Damage.of(Format.JPEG, warning.replace("Corrupt JPEG data: ", ""));
            }
        }
        return result;
    }

    /** JPEG files hold inks the way Photoshop writes them, inverted, and often the first three as if they were RGB. */
    private void addInks(Raster raster, SampleRows rows) throws InterruptedException {
        byte[] row = new byte[4 * raster.getWidth()];
        boolean ycck = file.storesLumaAndChroma();
        for (int y = 0; y < raster.getHeight(); y++) {
            Decoder.checkInterrupt();
            raster.getDataElements(0, y, raster.getWidth(), 1, row);
            for (int at = 0; at < row.length; at += 4) {
                int luma = row[at] & 255;
                int blue = (row[at + 1] & 255) - 128;
                int red = (row[at + 2] & 255) - 128;
                row[at] = ycck ? (byte) Levels.round(luma + 1.402f * red) : (byte) ~row[at];
                row[at + 1] =
                        ycck ? (byte) Levels.round(luma - 0.344136f * blue - 0.714136f * red) : (byte) ~row[at + 1];
                row[at + 2] = ycck ? (byte) Levels.round(luma + 1.772f * blue) : (byte) ~row[at + 2];
                row[at + 3] = (byte) ~row[at + 3];
            }
            rows.add(row, 0);
        }
    }

    /**
     * A destination that passes each row on instead of keeping it, so a panorama needs no more heap than a thumbnail.
     * The reader delivers the whole picture once for each scan, and only the last time counts.
     */
    private static final class Funnel extends WritableRaster {
        private final SampleRows rows;
        private long nextRow;

        Funnel(Size size, int bands, long rowsToSkip, SampleRows rows) {
            super(
                    new ComponentSampleModel(
                            DataBuffer.TYPE_BYTE,
                            size.width(),
                            size.height(),
                            bands,
                            0,
                            IntStream.range(0, bands).toArray()),
                    new DataBufferByte(size.width() * bands),
                    new Point());
            this.rows = rows;
            nextRow = -rowsToSkip;
        }

        @Override
        public void setRect(int dx, int dy, Raster row) {
            if (nextRow >= 0 && nextRow < height) {
                rows.add(((DataBufferByte) row.getDataBuffer()).getData(), 0);
            }
            nextRow++;
        }
    }
}
