package io.renderfarm.server.imaging.format;

import io.renderfarm.api.Cause;
import io.renderfarm.api.Format;
import io.renderfarm.api.internal.format.FormatTable;
import io.renderfarm.api.internal.format.Sniffer;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.container.Damage;
import io.renderfarm.server.imaging.container.PictureFile;
import io.renderfarm.server.imaging.format.bmp.BmpFile;
import io.renderfarm.server.imaging.format.gif.GifFile;
import io.renderfarm.server.imaging.format.heif.HeifFile;
import io.renderfarm.server.imaging.format.ico.IcoFile;
import io.renderfarm.server.imaging.format.jpeg.JpegFile;
import io.renderfarm.server.imaging.format.png.PngFile;
import io.renderfarm.server.imaging.format.pnm.PnmFile;
import io.renderfarm.server.imaging.format.psd.PsdFile;
import io.renderfarm.server.imaging.format.svg.SvgFile;
import io.renderfarm.server.imaging.format.tga.TgaFile;
import io.renderfarm.server.imaging.format.tiff.TiffFile;
import io.renderfarm.server.imaging.format.webp.WebpFile;
import java.nio.ByteBuffer;
import java.util.stream.Collectors;

/** Tells a file's format from its content, and hands it to that format's parser. */
public final class Parsers {
    private Parsers() {}

    /** Whether the content is a drawing, which is better drawn anew at each size than resampled. */
    public static boolean isDrawing(ByteBuffer data) {
        return Sniffer.formatOf(data)
                .filter(format -> format == Format.SVG || format == Format.PDF)
                .isPresent();
    }

    /** Reads the structure of a file's content, which must stay unchanged while the result is in use. */
    public static PictureFile parse(ByteBuffer data) throws RenderException {
        return parse(data, 0);
    }

    /** The same for one page of a PDF or TIFF, from 1. With 0 it is the first, and any others are noted. */
    public static PictureFile parse(ByteBuffer data, int page) throws RenderException {
        Format format = Sniffer.formatOf(data).orElseThrow(() -> unknown(data));
        if (page > 1 && format != Format.PDF && format != Format.TIFF) {
            throw Damage.noSuchPage(1);
        }
        try {
            return switch (format) {
                case JPEG -> JpegFile.parse(data);
                case PNG -> PngFile.parse(data, format);
                case GIF -> GifFile.parse(data);
                case WEBP -> WebpFile.parse(data);
                case TIFF -> TiffFile.parse(data, page);
                case BMP -> BmpFile.parse(data);
                case AVIF, HEIC -> new HeifFile(data, format);
                case SVG -> new SvgFile(data);
                case PDF -> ProbedFile.pdf(data, page);
                case PSD -> PsdFile.parse(data);
                case ICO -> IcoFile.parse(data);
                case PNM -> PnmFile.parse(data);
                case TGA -> TgaFile.parse(data);
                default -> new ProbedFile(format, data, 0);
            };
        } catch (IndexOutOfBoundsException e) {
            throw Damage.cutShort(format);
        }
    }

    /** What the sniffer does not know reaches no decoder. */
    private static RenderException unknown(ByteBuffer data) {
        String known = FormatTable.sourceFormats().stream()
                .filter(format -> !FormatTable.isOnRequest(format))
                .map(format -> FormatTable.of(format).title())
                .collect(Collectors.joining(", "))
                .replaceFirst(", (\\w+)$", " or $1");
        return new RenderException(
                Cause.BAD_INPUT,
                data.limit() == 0 ? "the file is empty" : "not a picture: its content is not " + known);
    }
}
