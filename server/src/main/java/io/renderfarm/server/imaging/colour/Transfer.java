package io.renderfarm.server.imaging.colour;

import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/** Curves from a signal between 0 and 1 to linear light. StrictMath keeps them the same on every worker. */
public final class Transfer {
    static final int PQ = 16;
    static final int HLG = 18;

    /** ITU-R BT.2408's reference white, in candelas a square metre: the HDR brightness of a sheet of paper. */
    private static final double WHITE = 203;

    /** BT.2100's reference display for HLG. */
    private static final double HLG_PEAK = 1000;

    private static final double HLG_GAMMA = 1.2;

    private Transfer() {}

    /** Whether a code of H.273 is shown with the sRGB curve. Browsers show the video curves, such as BT.709's, so. */
    static boolean isSrgb(int code) {
        return switch (code) {
            case 0, 1, 2, 6, 7, 11, 12, 13, 14, 15 -> true;
            default -> false;
        };
    }

    /** By table 3 of ITU-T H.273, or null for an unknown code. HDR curves give a gray's tone-mapped light. */
    static @Nullable DoubleUnaryOperator ofCode(int code) {
        return switch (code) {
            case 4 -> power(2.2);
            case 5 -> power(2.8);
            case 8 -> power(1);
            case 9 -> signal -> signal == 0 ? 0 : StrictMath.pow(10, 2 * (signal - 1));
            case 10 -> signal -> signal == 0 ? 0 : StrictMath.pow(10, 2.5 * (signal - 1));
            case PQ -> signal -> ToneMap.compress(pq(signal));
            case 17 -> power(2.6);
            case HLG -> signal -> ToneMap.compress(hlgScene(signal) * hlgGain(hlgScene(signal)));
            default -> isSrgb(code) ? Transfer::srgb : null;
        };
    }

    static DoubleUnaryOperator power(double exponent) {
        return signal -> StrictMath.pow(signal, exponent);
    }

    /** Stretches video's levels, 16 to 235, to the whole range. */
    static double widen(double signal) {
        return Math.max(0, Math.min(1, (255 * signal - 16) / 219));
    }

    public static double srgb(double signal) {
        return signal <= 0.04045 ? signal / 12.92 : StrictMath.pow((signal + 0.055) / 1.055, 2.4);
    }

    static double toSrgb(double light) {
        return light <= 0.0031308 ? 12.92 * light : 1.055 * StrictMath.pow(light, 1 / 2.4) - 0.055;
    }

    /** SMPTE ST 2084, with 1 for reference white. */
    static double pq(double signal) {
        double root = StrictMath.pow(signal, 32.0 / 2523);
        double ratio = Math.max(0, root - 107.0 / 128) / (2413.0 / 128 - 2392.0 / 128 * root);
        return 10_000 / WHITE * StrictMath.pow(ratio, 8192.0 / 1305);
    }

    /** The light in the scene, from 0 to 1. */
    static double hlgScene(double signal) {
        return signal <= 0.5
                ? signal * signal / 3
                : (StrictMath.exp((signal - 0.55991073) / 0.17883277) + 0.28466892) / 12;
    }

    /** What turns scene light of this luminance into displayed light, with 1 for reference white. */
    static double hlgGain(double luminance) {
        return HLG_PEAK / WHITE * StrictMath.pow(luminance, HLG_GAMMA - 1);
    }
}
