package io.renderfarm.server.imaging.container;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.renderfarm.api.Format;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.picture.Orientation;
import io.renderfarm.server.imaging.picture.Size;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * What a file says about its picture.
 *
 * @param exif a TIFF structure
 * @param iptc IPTC records, which only JPEG output holds
 * @param pngText whole PNG text chunks with the copyright, author and the like, which only PNG output holds
 */
public record Metadata(
        byte @Nullable [] exif, byte @Nullable [] xmp, byte @Nullable [] iptc, byte @Nullable [] pngText) {
    public static final Metadata NONE = new Metadata(null, null, null, null);

    private static final String XMP_ORIENTATION = "(tiff:Orientation\\s*(?:=\\s*[\"']|>\\s*))\\d";
    private static final String XMP_THUMBNAILS = "(?s)<(xmp|xap):Thumbnails>.*?</\\1:Thumbnails>";

    /** From the blocks that a decoder found. */
    public static Metadata of(byte @Nullable [] exif, byte @Nullable [] xmp) {
        return new Metadata(exif == null ? null : Exif.withoutPrefix(ByteBuffer.wrap(exif)), xmp, null, null);
    }

    /** How many of the kinds are present. */
    public int parts() {
        return (exif == null ? 0 : 1) + (xmp == null ? 0 : 1) + (iptc == null ? 0 : 1) + (pngText == null ? 0 : 1);
    }

    /** As much as a format holds, changed to describe an upright output of this size. */
    public Metadata forOutput(Format format, Size size) {
        byte[] newExif = exif == null ? null : Exif.describing(exif, size);
        byte[] newXmp = xmp == null
                ? null
                : Bytes.latin1(new String(xmp, ISO_8859_1)
                        .replaceAll(XMP_ORIENTATION, "$11")
                        .replaceAll(XMP_THUMBNAILS, ""));
        return switch (format) {
            case JPEG -> new Metadata(JpegFile.ifFits(newExif), JpegFile.ifFits(newXmp), JpegFile.ifFits(iptc), null);
            case PNG -> new Metadata(newExif, newXmp, null, pngText);
            case WEBP -> new Metadata(newExif, newXmp, null, null);
            case AVIF -> new Metadata(JpegFile.ifFits(newExif), JpegFile.ifFits(newXmp), null, null);
            default -> NONE;
        };
    }

    /** Adds what {@link #forOutput} gave to a JPEG, PNG or WebP file that has no metadata. Others stay as they are. */
    public byte[] addTo(Format format, byte[] file) throws RenderException {
        if (parts() == 0) {
            return file;
        }
        return switch (format) {
            case JPEG -> JpegFile.withMetadata(file, this);
            case PNG -> PngFile.withMetadata(file, this);
            case WEBP -> WebpWriter.withMetadata(file, this);
            default -> file;
        };
    }

    Orientation orientation() {
        return exif == null ? Orientation.UPRIGHT : Exif.orientation(exif);
    }
}
