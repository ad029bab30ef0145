package io.renderfarm.server.imaging.container;

import io.renderfarm.api.Cause;
import io.renderfarm.api.Format;
import io.renderfarm.api.internal.format.FormatTable;
import io.renderfarm.api.internal.format.Sniffer;
import io.renderfarm.api.wire.RenderException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A file whose format is known from its content and whose structure is whole. */
public sealed interface PictureFile
        permits JpegFile, GifFile, WebpFile, TiffFile, HeifFile, SvgFile, ProbedFile, RowFile, PictureFile.Plain {

    /** A file of which decoders need to know nothing more. */
    record Plain(Format format, Format outerFormat, Optional<Header> header, List<ByteBuffer> stream)
            implements PictureFile {}

    /** The format of {@link #stream}. */
    Format format();

    /** The format of the whole file, which differs for an icon that holds a PNG. */
    default Format outerFormat() {
        return format();
    }

    /** Empty for the formats whose header only their decoder reads. */
    Optional<Header> header();

    /** What a decoder should read, in pieces: the file, less whatever could only mislead it. */
    List<ByteBuffer> stream();

    default long length() {
        long length = 0;
        for (ByteBuffer piece : stream()) {
            length += piece.remaining();
        }
        return length;
    }

    /** Whether the content is a drawing, which is better drawn anew at each size than resampled. */
    static boolean isDrawing(ByteBuffer data) {
        return Sniffer.formatOf(data)
                .filter(format -> format == Format.SVG || format == Format.PDF)
                .isPresent();
    }

    /** Reads the structure of a file's content, which must stay unchanged while the result is in use. */
    static PictureFile parse(ByteBuffer data) throws RenderException {
        return parse(data, 0);
    }

    /** The same for one page of a PDF or TIFF, from 1. With 0 it is the first, and any others are noted. */
    static PictureFile parse(ByteBuffer data, int page) throws RenderException {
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
        String known = Stream.of(Format.values())
                .filter(format -> !FormatTable.isOnRequest(format))
                .map(format -> FormatTable.of(format).title())
                .collect(Collectors.joining(", "))
                .replaceFirst(", (\\w+)$", " or $1");
        return new RenderException(
                Cause.BAD_INPUT,
                data.limit() == 0 ? "the file is empty" : "not a picture: its content is not " + known);
    }
}
