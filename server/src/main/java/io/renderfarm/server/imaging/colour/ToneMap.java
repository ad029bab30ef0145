package io.renderfarm.server.imaging.colour;

import org.jspecify.annotations.Nullable;

/**
 * Turns PQ or HLG samples into sRGB. Light up to three quarters of reference white is shown as it is, and everything
 * brighter shares the last quarter. A pixel's three channels are dimmed alike, so that highlights keep their hue.
 */
public final class ToneMap {
    private static final double KNEE = 0.75;

    /** Curves are tables with this many steps, which is as fine as 12-bit samples and the darkest sRGB level need. */
    private static final int STEPS = 0x3fff;

    private final float[] light = new float[STEPS + 1];
    private final byte[] levels = new byte[STEPS + 1];

    /** For HLG, by the square root of luminance. */
    private final float @Nullable [] gains;

    private final Matrix toXyz;
    private final Matrix toSrgb;

    private ToneMap(Primaries primaries, boolean hlg, boolean fullRange) {
        toXyz = primaries.toXyz();
        toSrgb = Primaries.SRGB.toXyz().inverse().times(toXyz);
        gains = hlg ? new float[STEPS + 1] : null;
        for (int i = 0; i <= STEPS; i++) {
            double share = (double) i / STEPS;
            double signal = fullRange ? share : Transfer.widen(share);
            light[i] = (float) (hlg ? Transfer.hlgScene(signal) : Transfer.pq(signal));
            levels[i] = (byte) Math.round(255 * Transfer.toSrgb(share));
            if (gains != null) {
                gains[i] = (float) Transfer.hlgGain(share * share);
            }
        }
    }

    /** The tone map for an RGB profile whose {@code cicp} tag names PQ or HLG, else null. */
    public static @Nullable ToneMap ofProfile(byte[] profile) {
        byte[] codes = IccBytes.codes(profile);
        if (codes == null || (codes[1] != Transfer.PQ && codes[1] != Transfer.HLG)) {
            return null;
        }
        Primaries primaries = Primaries.ofCode(codes[0]);
        return primaries == null ? null : new ToneMap(primaries, codes[1] == Transfer.HLG, codes[3] != 0);
    }

    /** From light with 1 for reference white, to light with 1 for the brightest that sRGB has. */
    static double compress(double light) {
        double excess = light - KNEE;
        return excess <= 0 ? light : KNEE + (1 - KNEE) * excess / (excess + 1 - KNEE);
    }

    /** Converts interleaved RGB samples to sRGB bytes. */
    public void convert(byte[] samples, int pixels, byte[] rgb) {
        for (int at = 0; at < 3 * pixels; at += 3) {
            map(step(samples[at]), step(samples[at + 1]), step(samples[at + 2]), rgb, at);
        }
    }

    public void convert(short[] samples, int pixels, byte[] rgb) {
        for (int at = 0; at < 3 * pixels; at += 3) {
            map(step(samples[at]), step(samples[at + 1]), step(samples[at + 2]), rgb, at);
        }
    }

    private static int step(byte sample) {
        return ((sample & 0xff) * 0x101) >> 2;
    }

    private static int step(short sample) {
        return (sample & 0xffff) >> 2;
    }

    private void map(int redStep, int greenStep, int blueStep, byte[] rgb, int at) {
        double r = light[redStep];
        double g = light[greenStep];
        double b = light[blueStep];
        double gain = gains == null ? 1 : gains[index(Math.sqrt(toXyz.row(1, r, g, b)))];
        double red = gain * toSrgb.row(0, r, g, b);
        double green = gain * toSrgb.row(1, r, g, b);
        double blue = gain * toSrgb.row(2, r, g, b);
        double brightest = Math.max(red, Math.max(green, blue));
        double dimming = brightest <= KNEE ? 1 : compress(brightest) / brightest;
        rgb[at] = levels[index(red * dimming)];
        rgb[at + 1] = levels[index(green * dimming)];
        rgb[at + 2] = levels[index(blue * dimming)];
    }

    private static int index(double share) {
        return Math.max(0, Math.min(STEPS, (int) (share * STEPS + 0.5)));
    }
}
