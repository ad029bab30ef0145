package io.renderfarm.server.imaging.metadata;

import io.renderfarm.server.imaging.picture.Size;

/**
 * How closely a file's pixels stand, across and down, as stored.
 *
 * @param perInch false if the two numbers give only the pixels' shape
 */
public record Density(double across, double down, boolean perInch) {
    public static final Density NONE = new Density(1, 1, false);

    /** What EXIF has where the resolution is unknown. */
    private static final Density EXIF_DEFAULT = new Density(72, 72, true);

    private static final double INCHES_PER_METRE = 100 / 2.54;

    /** JFIF has 16 bits for it. */
    private static final int MOST_DPI = 0xffff;

    /** Less than this is rounding. */
    private static final double LEAST_STRETCH = 1.01;

    /** More than this is a wrong number, such as 72 by 1. A fax's pixels are 2 to 1. */
    private static final double MOST_STRETCH = 4.5;

    /** Numbers that no device has, such as the 0 and 1 that programs write for "unknown", give {@link #NONE}. */
    public static Density dpi(double across, double down) {
        boolean possible = across > 1 && down > 1 && across <= MOST_DPI && down <= MOST_DPI;
        return possible && stretch(across, down) <= MOST_STRETCH ? new Density(whole(across), whole(down), true) : NONE;
    }

    public static Density shape(double across, double down) {
        boolean possible = across > 0 && down > 0 && stretch(across, down) <= MOST_STRETCH;
        return possible ? new Density(across, down, false) : NONE;
    }

    /** For a unit as JFIF numbers them: 1 is the inch and 2 the centimetre. TIFF's numbers are one higher. */
    public static Density inUnit(long unit, double across, double down) {
        if (unit == 1) {
            return dpi(across, down);
        }
        return unit == 2 ? dpi(2.54 * across, 2.54 * down) : shape(across, down);
    }

    public static Density perMetre(double across, double down) {
        return dpi(across / INCHES_PER_METRE, down / INCHES_PER_METRE);
    }

    /** Chooses between a file's own header, which is this, and its EXIF. */
    Density besideExif(Density exif) {
        if (!exif.perInch) {
            return this;
        }
        boolean doubtful = exif.equals(EXIF_DEFAULT) || (isSquare() && !exif.isSquare());
        return perInch && doubtful ? this : exif;
    }

    /** The size with square pixels. The coarser side is stretched, so no detail is lost. */
    public Size squared(Size stored) {
        if (isSquare()) {
            return stored;
        }
        double finer = Math.max(across, down);
        return Size.rounded(stored.width() * finer / across, stored.height() * finer / down);
    }

    public boolean isSquare() {
        return stretch(across, down) < LEAST_STRETCH;
    }

    /** That of an output, whose pixels are square. */
    public Density ofOutput() {
        return perInch ? dpi(Math.max(across, down), Math.max(across, down)) : NONE;
    }

    public int pixelsPerMetre() {
        return perInch ? (int) Math.round(across * INCHES_PER_METRE) : 0;
    }

    private static double stretch(double across, double down) {
        return Math.max(across / down, down / across);
    }

    /** Whole pixels a metre cannot say 300 dpi exactly. */
    private static double whole(double dpi) {
        return Math.abs(dpi - Math.rint(dpi)) < 0.03 ? Math.rint(dpi) : dpi;
    }
}
