package io.renderfarm.server.imaging.metadata;

import io.renderfarm.server.imaging.picture.Orientation;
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
    public static Metadata of(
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

    public Metadata withOrientation(Orientation other) {
        return new Metadata(exif, xmp, iptc, pngText, density, other, profile);
    }

    /** Whether there is more to write than the density. */
    public boolean hasBlocks() {
        return parts() > 0 || profile != null;
    }

    /** How many of EXIF, XMP, IPTC and PNG text it has. */
    public int parts() {
        return (exif == null ? 0 : 1) + (xmp == null ? 0 : 1) + (iptc == null ? 0 : 1) + (pngText == null ? 0 : 1);
    }

    /** What every output gets: the DPI. */
    public Metadata bare() {
        return NONE.withDensity(density.ofOutput());
    }
}
