package io.renderfarm.server.imaging.filter;

import io.renderfarm.server.imaging.colour.Transfer;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.Step;
import io.renderfarm.server.imaging.picture.StepContext;
import java.util.Arrays;

/** Replaces each colour by the gray of the same luminance, weighed in linear light as libvips does. */
record Grayscale() implements Step {
    static final FilterType TYPE =
            FilterType.of("Removes colour and keeps luminance.", "grayscale", arguments -> new Grayscale());

    private static final int WHITE = 0xffff;
    private static final int[] LIGHT = new int[256];
    private static final byte[] LEVEL = new byte[WHITE + 1];

    static {
        int from = 0;
        for (int level = 0; level < 256; level++) {
            LIGHT[level] = light(level);
            int to = Math.min(WHITE + 1, light(level + 0.5));
            Arrays.fill(LEVEL, from, to, (byte) level);
            from = to;
        }
    }

    private static int light(double level) {
        return (int) Math.round(WHITE * Transfer.srgb(level / 255));
    }

    /** The gray level of a pixel. The weights are those of sRGB, in 15 bits. */
    static int level(int pixel) {
        int light =
                6966 * LIGHT[(pixel >> 16) & 0xff] + 23436 * LIGHT[(pixel >> 8) & 0xff] + 2366 * LIGHT[pixel & 0xff];
        return LEVEL[light >>> 15] & 0xff;
    }

    @Override
    public Picture apply(Picture input, StepContext context) {
        int[] in = input.argb();
        int[] out = new int[in.length];
        for (int i = 0; i < in.length; i++) {
            out[i] = (in[i] & 0xff000000) | (level(in[i]) * 0x010101);
        }
        return input.with(out);
    }
}
