package io.renderfarm.server.imaging.container;

import io.renderfarm.api.Format;
import io.renderfarm.api.wire.RenderException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;

/** A file whose format is known from its content and whose structure is whole. */
public sealed interface PictureFile permits JpegFile, GifFile, WebpFile, TiffFile, PictureFile.Plain {
    /** A file of which decoders need to know nothing more. */
    record Plain(Format format, Optional<Header> header, List<ByteBuffer> stream) implements PictureFile {}

    Format format();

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
        return Sniffer.isSvg(data);
    }

    /** Reads the structure of a file's content, which must stay unchanged while the result is in use. */
    static PictureFile parse(ByteBuffer data) throws RenderException {
        Format format = Sniffer.formatOf(data);
        try {
            return switch (format) {
                case JPEG -> JpegFile.parse(data);
                case PNG -> PngFile.parse(data);
                case GIF -> GifFile.parse(data);
                case WEBP -> WebpFile.parse(data);
                case TIFF -> TiffFile.parse(data);
                case BMP -> BmpFile.parse(data);
                case AVIF, HEIC, SVG -> new Plain(format, Optional.empty(), List.of(data));
            };
        } catch (IndexOutOfBoundsException e) {
            throw Damage.cutShort(format);
        }
    }
}
