package io.renderfarm.server.imaging.imageio;

import io.renderfarm.api.Engine;
import io.renderfarm.api.Format;
import io.renderfarm.api.wire.Capabilities;
import io.renderfarm.api.wire.EncoderOption;
import io.renderfarm.api.wire.EncoderSettings;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.codec.Decoder;
import io.renderfarm.server.imaging.codec.ImageEngine;
import io.renderfarm.server.imaging.codec.RowDecoder;
import io.renderfarm.server.imaging.container.PictureFile;
import io.renderfarm.server.imaging.container.RowFile;
import io.renderfarm.server.imaging.container.UndecodableException;
import io.renderfarm.server.imaging.format.OutputMetadata;
import io.renderfarm.server.imaging.format.gif.GifDecoder;
import io.renderfarm.server.imaging.format.gif.GifFile;
import io.renderfarm.server.imaging.format.gif.GifWriter;
import io.renderfarm.server.imaging.format.jpeg.JpegFile;
import io.renderfarm.server.imaging.format.jpeg.write.JpegWriter;
import io.renderfarm.server.imaging.format.png.PngWriter;
import io.renderfarm.server.imaging.format.tiff.TiffFile;
import io.renderfarm.server.imaging.format.webp.WebpAnimationDecoder;
import io.renderfarm.server.imaging.format.webp.WebpFile;
import io.renderfarm.server.imaging.metadata.Metadata;
import io.renderfarm.server.imaging.palette.Quantiser;
import io.renderfarm.server.imaging.picture.Bitmap;
import io.renderfarm.server.imaging.picture.Picture;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Set;

/** The {@code java} engine. ImageIO is not loaded before the first picture that needs it. */
public final class JavaEngine implements ImageEngine {
    private static final Capabilities.EngineInfo INFO = new Capabilities.EngineInfo(
            Engine.JAVA,
            System.getProperty("java.version"),
            Set.of(
                    Format.JPEG,
                    Format.PNG,
                    Format.GIF,
                    Format.WEBP,
                    Format.TIFF,
                    Format.BMP,
                    Format.PSD,
                    Format.ICO,
                    Format.PNM,
                    Format.TGA),
            Set.of(Format.JPEG, Format.PNG, Format.GIF, Format.TIFF, Format.BMP));

    @Override
    public Capabilities.EngineInfo info() {
        return INFO;
    }

    @Override
    public boolean decodesNatively(Format format) {
        return format == Format.JPEG;
    }

    @Override
    public Decoder open(PictureFile file) throws RenderException {
        if (file instanceof JpegFile jpeg) {
            return new JpegDecoder(jpeg);
        } else if (file instanceof RowFile rows) {
            return new RowDecoder(rows);
        } else if (file instanceof GifFile gif) {
            return new GifDecoder(gif);
        } else if (file instanceof WebpFile webp && !webp.frames().isEmpty()) {
            return new WebpAnimationDecoder(webp, this);
        } else if (file instanceof TiffFile tiff && tiff.deepLab()) {
            throw new UndecodableException(Format.TIFF, "the java engine", "16-bit Lab");
        }
        return new RasterDecoder(file);
    }

    @Override
    public boolean halvesChroma(Format format, EncoderSettings encoder) {
        return format == Format.JPEG && JpegWriter.halvesChroma(encoder.quality(format));
    }

    @Override
    public byte[] encode(Bitmap picture, Format format, EncoderSettings encoder, Metadata metadata)
            throws RenderException, InterruptedException {
        byte[] file = switch (format) {
            case JPEG -> JpegWriter.write(picture, encoder.quality(format), encoder.has(EncoderOption.PROGRESSIVE));
            case PNG ->
                PngWriter.write(
                        encoder.has(EncoderOption.COLOURS)
                                ? Quantiser.reduce(picture.picture(), encoder.get(EncoderOption.COLOURS, 256))
                                : picture.picture(),
                        encoder.get(EncoderOption.EFFORT, PngWriter.USUAL_EFFORT));
            default -> write(picture.picture(), format);
        };
        return OutputMetadata.addTo(file, format, metadata);
    }

    private static byte[] write(Picture picture, Format format) throws InterruptedException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try {
            if (format == Format.GIF) {
                GifWriter gif = new GifWriter(out, 1);
                gif.add(picture, 0);
                gif.finish();
            } else {
                StillWriter.write(picture, format, out);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return out.toByteArray();
    }
}
