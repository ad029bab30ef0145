package io.renderfarm.server.imaging.colour;

import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Makes the ICC profile for colours that a file declares in some other way. Each method gives null for sRGB, which needs
 * no work, and no bytes for a declaration that cannot be followed, which then counts as a damaged profile.
 */
public final class DeclaredColour {
    private static final double SRGB_EXPONENT = 2.2;
    private static final double ADOBE_EXPONENT = 563.0 / 256;

    private DeclaredColour() {}

    /** For the code points of ITU-T H.273: PNG's cICP, and nclx in HEIC and AVIF. */
    public static byte @Nullable [] ofCodes(int primariesCode, int transferCode, boolean fullRange, boolean gray) {
        Primaries primaries = Primaries.ofCode(primariesCode);
        DoubleUnaryOperator curve = Transfer.ofCode(transferCode);
        if (primaries == null || curve == null) {
            return new byte[0];
        } else if (fullRange && Transfer.isSrgb(transferCode) && (gray || primaries.isSrgb())) {
            return null;
        }
        return IccBytes.write(gray ? null : primaries, fullRange ? curve : curve.compose(Transfer::widen), new byte[] {
            (byte) primariesCode, (byte) transferCode, 0, (byte) (fullRange ? 1 : 0)
        });
    }

    /**
     * For PNG's gAMA and cHRM, and their like in EXIF.
     *
     * @param exponent what a sample is raised to for linear light, or 0 if the file does not say. Programs write 2.2
     *     for sRGB, so beside sRGB's primaries it means that.
     */
    public static byte @Nullable [] ofGamma(Primaries primaries, double exponent, boolean gray) {
        boolean usualCurve = exponent == 0 || Math.abs(exponent - SRGB_EXPONENT) < 0.05;
        if (usualCurve && (gray || primaries.isSrgb())) {
            return null;
        } else if (!(gray || primaries.isPossible()) || !(usualCurve || (exponent >= 0.1 && exponent <= 10))) {
            return new byte[0];
        }
        return IccBytes.write(gray ? null : primaries, exponent == 0 ? Transfer::srgb : Transfer.power(exponent), null);
    }

    public static byte[] adobeRgb() {
        return IccBytes.write(Primaries.ADOBE_RGB, Transfer.power(ADOBE_EXPONENT), null);
    }
}
