package io.renderfarm.server.imaging.container;

import io.renderfarm.api.Format;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.picture.Geometry;
import io.renderfarm.server.imaging.picture.Orientation;
import io.renderfarm.server.imaging.picture.Size;
import io.renderfarm.server.imaging.xmp.XmpEditor;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a file says about its picture.
 *
 * @param exif a TIFF structure
 * @param iptc IPTC records, which only JPEG output holds
 * @param pngText whole PNG text chunks with the copyright, author and the like, which only PNG output holds
 * @param orientation how the stored pixels, on which faces and subjects are marked, become upright
 * @param profile for an output, the ICC profile that its pixels are in, or null for sRGB
 */
public record Metadata(
        byte @Nullable [] exif,
        byte @Nullable [] xmp,
        byte @Nullable [] iptc,
        byte @Nullable [] pngText,
        Density density,
        Orientation orientation,
        byte @Nullable [] profile) {
    public static final Metadata NONE = new Metadata(null, null, null, null, Density.NONE, Orientation.UPRIGHT, null);

    /** From a file's blocks, and the density that its own header gives. */
    static Metadata of(
            byte @Nullable [] exif,
            byte @Nullable [] xmp,
            byte @Nullable [] iptc,
            byte @Nullable [] text,
            Density own) {
        Ifd tags = Exif.read(exif);
        return tags == null
                ? new Metadata(exif, xmp, iptc, text, own, Orientation.UPRIGHT, null)
                : new Metadata(exif, xmp, iptc, text, own.besideExif(Exif.density(tags)), Exif.orientation(tags), null);
    }

    public Metadata withDensity(Density other) {
        return new Metadata(exif, xmp, iptc, pngText, other, orientation, profile);
    }

    public Metadata withProfile(byte @Nullable [] other) {
        return new Metadata(exif, xmp, iptc, pngText, density, orientation, other);
    }

    Metadata withOrientation(Orientation other) {
        return new Metadata(exif, xmp, iptc, pngText, density, other, profile);
    }

    /** Whether there is more to write than the density. */
    public boolean hasBlocks() {
        return parts() > 0 || profile != null;
    }

    private int parts() {
        return (exif == null ? 0 : 1) + (xmp == null ? 0 : 1) + (iptc == null ? 0 : 1) + (pngText == null ? 0 : 1);
    }

    /** What every output gets: the DPI. */
    public Metadata bare() {
        return NONE.withDensity(density.ofOutput());
    }

    /**
     * As much as a format holds, changed to describe an upright sRGB output of this size.
     *
     * @param geometry where the upright source lies in the output, or null if that is not known
     * @param notes gets a line for whatever is dropped
     */
    public Metadata forOutput(Format format, Size size, @Nullable Geometry geometry, Set<String> notes) {
        Density dpi = density.ofOutput();
        Metadata kept = bare();
        if (format == Format.JPEG || format == Format.PNG || format == Format.WEBP || format == Format.AVIF) {
            Geometry fromStored =
                    geometry == null ? null : orientation.geometry().then(geometry);
            byte[] newExif = exif == null ? null : Exif.describing(exif, size, dpi, fromStored, notes);
            byte[] newXmp = xmp == null ? null : XmpEditor.describing(xmp, size, fromStored, geometry, notes);
            // An AVIF's metadata reaches libvips inside a JPEG.
            boolean inSegments = format == Format.JPEG || format == Format.AVIF;
            kept = new Metadata(
                    inSegments ? JpegFile.ifFits(newExif) : newExif,
                    inSegments ? JpegFile.ifFits(newXmp) : newXmp,
                    format == Format.JPEG ? JpegFile.ifFits(iptc) : null,
                    format == Format.PNG ? pngText : null,
                    dpi,
                    Orientation.UPRIGHT,
                    null);
        }
        if (kept.parts() < parts()) {
            notes.add(
                    (kept.parts() == 0 ? "metadata" : "some metadata") + " could not be kept in " + format + " output");
        }
        return kept;
    }

    /**
     * Adds what {@link #bare} or {@link #forOutput} gave to a file that an encoder has just made, and takes out any DPI
     * that the encoder put in. It may change the array and return it.
     */
    public byte[] addTo(Format format, byte[] file) throws RenderException {
        return switch (format) {
            case JPEG -> JpegFile.withMetadata(file, this);
            case PNG -> PngFile.withMetadata(file, this);
            case WEBP -> hasBlocks() ? WebpWriter.withMetadata(file, this) : file;
            case TIFF -> TiffFile.withDensity(file, density);
            case BMP -> BmpFile.withDensity(file, density);
            // libvips has put the blocks in.
            case AVIF -> HeifFile.withTrueExif(file, density);
            default -> file;
        };
    }
}
