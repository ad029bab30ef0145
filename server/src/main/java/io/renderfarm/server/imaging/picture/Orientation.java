package io.renderfarm.server.imaging.picture;

import java.util.List;

/** How stored pixels become upright, in the order of EXIF's values 1 to 8: swap the axes or not, then mirror each. */
public enum Orientation {
    UPRIGHT(false, false, false),
    MIRRORED(false, true, false),
    HALF_TURN(false, true, true),
    FLIPPED(false, false, true),
    TRANSPOSED(true, false, false),
    CLOCKWISE(true, true, false),
    TRANSVERSE(true, true, true),
    ANTICLOCKWISE(true, false, true);

    /** Turning works in bands of rows, so that reading down a column stays in the cache. */
    private static final int BAND = 32;

    private final boolean swaps;
    private final boolean mirrorsX;
    private final boolean mirrorsY;

    Orientation(boolean swaps, boolean mirrorsX, boolean mirrorsY) {
        this.swaps = swaps;
        this.mirrorsX = mirrorsX;
        this.mirrorsY = mirrorsY;
    }

    /** A value that EXIF does not define counts as upright. */
    public static Orientation ofExif(long value) {
        return value >= 1 && value <= 8 ? values()[(int) value - 1] : UPRIGHT;
    }

    /** So many quarter turns, or for a negative number as many anticlockwise. */
    public static Orientation clockwise(int quarters) {
        return List.of(UPRIGHT, CLOCKWISE, HALF_TURN, ANTICLOCKWISE).get(Math.floorMod(quarters, 4));
    }

    /** Where the stored picture lies in the upright one. */
    public Geometry geometry() {
        return new Geometry(swaps, mirrorsX ? 1 : 0, mirrorsY ? 1 : 0, mirrorsX ? -1 : 1, mirrorsY ? -1 : 1);
    }

    /** The upright size of a stored one, or the reverse. */
    public Size turn(Size size) {
        return swaps ? new Size(/* width= */ size.height(), /* height= */ size.width()) : size;
    }

    /** The plan for stored pixels whose result, once turned, is that of a plan for upright ones. */
    public ScalingStep.Plan stored(ScalingStep.Plan upright) {
        int x = mirrorsX ? upright.scaled().width() - upright.kept().width() - upright.x() : upright.x();
        int y = mirrorsY ? upright.scaled().height() - upright.kept().height() - upright.y() : upright.y();
        return new ScalingStep.Plan(turn(upright.scaled()), swaps ? y : x, swaps ? x : y, turn(upright.kept()));
    }

    /** Whether the stored columns are taken from right to left. */
    public boolean reversesColumns() {
        return swaps ? mirrorsY : mirrorsX;
    }

    /** Whether the stored rows are taken from the bottom up. */
    public boolean reversesRows() {
        return swaps ? mirrorsX : mirrorsY;
    }

    public Plane turn(Plane stored) {
        if (this == UPRIGHT) {
            return stored;
        }
        Plane upright = Plane.blank(turn(stored.size()));
        int width = upright.size().width();
        int height = upright.size().height();
        int stride = 4 * stored.wordsPerRow();
        int right = (swaps ? stride : 1) * (mirrorsX ? -1 : 1);
        int down = (swaps ? 1 : stride) * (mirrorsY ? -1 : 1);
        int origin = (mirrorsX ? (1 - width) * right : 0) + (mirrorsY ? (1 - height) * down : 0);
        int[] from = stored.words();
        int[] row = new int[4 * upright.wordsPerRow()];
        for (int y = 0; y < height; y++) {
            for (int x = 0, at = origin + y * down; x < width; x++, at += right) {
                row[x] = from[at >> 2] >> (~at << 3) & 255;
            }
            upright.write(y, row);
        }
        return upright;
    }

    public Picture turn(Picture stored) {
        if (this == UPRIGHT) {
            return stored;
        }
        int width = turn(stored.size()).width();
        int height = turn(stored.size()).height();
        int right = (swaps ? stored.width() : 1) * (mirrorsX ? -1 : 1);
        int down = (swaps ? 1 : stored.width()) * (mirrorsY ? -1 : 1);
        int origin = (mirrorsX ? (1 - width) * right : 0) + (mirrorsY ? (1 - height) * down : 0);
        int[] from = stored.argb();
        int[] to = new int[from.length];
        int band = swaps ? BAND : width;
        for (int left = 0; left < width; left += band) {
            int end = Math.min(width, left + band);
            for (int y = 0; y < height; y++) {
                for (int x = left; x < end; x++) {
                    to[y * width + x] = from[origin + x * right + y * down];
                }
            }
        }
        return new Picture(width, height, to, stored.hasAlpha());
    }
}
