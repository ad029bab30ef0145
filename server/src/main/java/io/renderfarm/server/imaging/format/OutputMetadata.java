package io.renderfarm.server.imaging.format;

import io.renderfarm.api.Format;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.format.bmp.BmpFile;
import io.renderfarm.server.imaging.format.heif.HeifFile;
import io.renderfarm.server.imaging.format.jpeg.JpegFile;
import io.renderfarm.server.imaging.format.png.PngFile;
import io.renderfarm.server.imaging.format.tiff.TiffFile;
import io.renderfarm.server.imaging.format.webp.WebpWriter;
import io.renderfarm.server.imaging.metadata.Density;
import io.renderfarm.server.imaging.metadata.Exif;
import io.renderfarm.server.imaging.metadata.Metadata;
import io.renderfarm.server.imaging.metadata.xmp.XmpEditor;
import io.renderfarm.server.imaging.picture.Geometry;
import io.renderfarm.server.imaging.picture.Orientation;
import io.renderfarm.server.imaging.picture.Size;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Knows which metadata each format holds, and puts it into an output. */
public final class OutputMetadata {
    private OutputMetadata() {}

    /**
     * As much as a format holds, changed to describe an upright sRGB output of this size.
     *
     * @param geometry where the upright source lies in the output, or null if that is not known
     * @param notes gets a line for whatever is dropped
     */
    public static Metadata keptFrom(
            Metadata source, Format format, Size size, @Nullable Geometry geometry, Set<String> notes) {
        Density dpi = source.density().ofOutput();
        Metadata kept = source.bare();
        if (format == Format.JPEG || format == Format.PNG || format == Format.WEBP || format == Format.AVIF) {
            Geometry fromStored =
                    geometry == null ? null : source.orientation().geometry().then(geometry);
            byte[] exif = source.exif();
            byte[] xmp = source.xmp();
            byte[] newExif = exif == null ? null : Exif.describing(exif, size, dpi, fromStored, notes);
            byte[] newXmp = xmp == null ? null : XmpEditor.describing(xmp, size, fromStored, geometry, notes);
            // An AVIF's metadata reaches libvips inside a JPEG.
            boolean inSegments = format == Format.JPEG || format == Format.AVIF;
            kept = new Metadata(
                    inSegments ? JpegFile.ifFits(newExif) : newExif,
                    inSegments ? JpegFile.ifFits(newXmp) : newXmp,
                    format == Format.JPEG ? JpegFile.ifFits(source.iptc()) : null,
                    format == Format.PNG ? source.pngText() : null,
                    dpi,
                    Orientation.UPRIGHT,
                    null);
        }
        if (kept.parts() < source.parts()) {
            notes.add(
                    (kept.parts() == 0 ? "metadata" : "some metadata") + " could not be kept in " + format + " output");
        }
        return kept;
    }

    /**
     * Adds what {@link Metadata#bare} or {@link #keptFrom} gave to a file that an encoder has just made, and takes out any DPI
     * that the encoder put in. It may change the array and return it.
     */
    public static byte[] addTo(byte[] file, Format format, Metadata metadata) throws RenderException {
        return switch (format) {
            case JPEG -> JpegFile.withMetadata(file, metadata);
            case PNG -> PngFile.withMetadata(file, metadata);
            case WEBP -> metadata.hasBlocks() ? WebpWriter.withMetadata(file, metadata) : file;
            case TIFF -> TiffFile.withDensity(file, metadata.density());
            case BMP -> BmpFile.withDensity(file, metadata.density());
            // libvips has put the blocks in.
            case AVIF -> HeifFile.withTrueExif(file, metadata.density());
            default -> file;
        };
    }
}
