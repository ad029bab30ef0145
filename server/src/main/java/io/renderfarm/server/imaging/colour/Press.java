package io.renderfarm.server.imaging.colour;

import io.renderfarm.server.imaging.picture.Levels;

/**
 * How CMYK with no profile looks: as printed on coated paper. It is Neugebauer's model, in which a tint is a mixture of
 * the 16 ways that four inks can overlap. The figures are a least-squares fit, over a grid of 9 levels an ink, to what
 * libvips makes of such inks with Graeme W. Gill's public-domain "Chemical proof" profile.
 */
public final class Press {
    /**
     * For red, green and blue, the sRGB level of each overlap. Its index has 1 for cyan, 2 for magenta, 4 for yellow and
     * 8 for black. A level outside 0 to 255 is a colour outside sRGB.
     */
    private static final float[][] OVERLAPS = {
        {255, -148, 227, 26, 261, -39, 235, 35, 38, 25, 44, 23, 43, 26, 38, 28},
        {255, 154, 37, 47, 227, 146, 39, 48, 33, 38, 32, 28, 37, 36, 33, 24},
        {255, 223, 129, 127, 19, 62, 49, 56, 37, 44, 44, 41, 44, 38, 37, 37}
    };

    /** For red, green and blue, how much more than its share a tint of each ink seems to cover. */
    private static final float[][] GAINS = {
        {-0.31f, 0.70f, 0.57f, -0.03f}, {0.29f, -0.07f, 0.75f, -0.09f}, {0.85f, 0.22f, -0.12f, -0.06f}
    };

    private Press() {}

    /** The RGB colour of the four inks that start at {@code at}, with 0 for no ink. */
    public static int rgb(byte[] inks, int at) {
        int rgb = 0;
        for (int channel = 0; channel < 3; channel++) {
            float[] levels = OVERLAPS[channel];
            float[] gains = GAINS[channel];
            float cyan = cover(inks[at], gains[0]);
            float magenta = cover(inks[at + 1], gains[1]);
            float yellow = cover(inks[at + 2], gains[2]);
            float level = mix(
                    mix(face(levels, 0, cyan, magenta), face(levels, 4, cyan, magenta), yellow),
                    mix(face(levels, 8, cyan, magenta), face(levels, 12, cyan, magenta), yellow),
                    cover(inks[at + 3], gains[3]));
            rgb = rgb << 8 | Levels.round(level);
        }
        return rgb;
    }

    private static float cover(byte ink, float gain) {
        float share = (ink & 255) * (1f / 255);
        return share + gain * share * (1 - share);
    }

    private static float face(float[] levels, int at, float cyan, float magenta) {
        return mix(mix(levels[at], levels[at + 1], cyan), mix(levels[at + 2], levels[at + 3], cyan), magenta);
    }

    private static float mix(float without, float with, float cover) {
        return without + (with - without) * cover;
    }
}
