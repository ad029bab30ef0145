package io.renderfarm.server.imaging.filter;

import java.util.Locale;

/** The filters that every worker has, in the order of the help. A filter's class loads only when it is used. */
enum BuiltIn {
    RESIZE,
    CROP,
    ROTATE,
    FLIP,
    FLOP,
    PAD,
    TRIM,
    ROUNDED,
    GRAYSCALE,
    SEPIA,
    INVERT,
    BRIGHTNESS,
    CONTRAST,
    SATURATION,
    GAMMA,
    NORMALIZE,
    THRESHOLD,
    MATRIX,
    OPACITY,
    COLOUR_KEY,
    FLATTEN,
    BLUR,
    SHARPEN,
    KERNEL,
    PIXELATE,
    OVERLAY,
    TEXT;

    String filterName() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    FilterType type() {
        return switch (this) {
            case RESIZE -> Resize.TYPE;
            case CROP -> Crop.TYPE;
            case ROTATE -> Rotate.TYPE;
            case FLIP -> Turn.FLIP;
            case FLOP -> Turn.FLOP;
            case PAD -> Pad.TYPE;
            case TRIM -> Trim.TYPE;
            case ROUNDED -> Rounded.TYPE;
            case GRAYSCALE -> Grayscale.TYPE;
            case SEPIA -> ColourMatrix.SEPIA;
            case INVERT -> Curve.INVERT;
            case BRIGHTNESS -> Curve.BRIGHTNESS;
            case CONTRAST -> Curve.CONTRAST;
            case SATURATION -> ColourMatrix.SATURATION;
            case GAMMA -> Curve.GAMMA;
            case NORMALIZE -> Normalize.TYPE;
            case THRESHOLD -> Threshold.TYPE;
            case MATRIX -> ColourMatrix.CUSTOM;
            case OPACITY -> Opacity.TYPE;
            case COLOUR_KEY -> ColourKey.TYPE;
            case FLATTEN -> Flatten.TYPE;
            case BLUR -> Blur.TYPE;
            case SHARPEN -> Sharpen.TYPE;
            case KERNEL -> CustomKernel.TYPE;
            case PIXELATE -> Pixelate.TYPE;
            case OVERLAY -> Overlay.TYPE;
            case TEXT -> Caption.TYPE;
        };
    }
}
