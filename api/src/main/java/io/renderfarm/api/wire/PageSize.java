package io.renderfarm.api.wire;

import java.io.Serializable;

/**
 * A scene's canvas on paper, in points of 1/72 inch. It is what the scene says, not rounded to pixels.
 *
 * @param dpi how many of the canvas's pixels make an inch
 */
public record PageSize(double width, double height, double dpi) implements Serializable {
    /** What a scene has that does not say, as in CSS. Its outputs then give no DPI. */
    public static final int SCREEN_DPI = 96;

    private static final double POINTS_PER_INCH = 72;

    /** The page that so many pixels cover. */
    public static PageSize of(double across, double down, double dpi) {
        return new PageSize(across * POINTS_PER_INCH / dpi, down * POINTS_PER_INCH / dpi, dpi);
    }
}
