package io.renderfarm.server.imaging.codec;

import io.renderfarm.server.imaging.picture.Picture;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** Moves pixels between packed ARGB and the interleaved bytes that codecs work on. */
public final class Interleaved {
    private Interleaved() {}

    public static int bands(Picture picture) {
        return picture.hasAlpha() ? 4 : 3;
    }

    /** Writes {@code count} pixels as RGB bytes, or as RGBA if the picture has alpha. */
    public static void unpack(Picture picture, int from, int count, byte[] to) {
        int[] argb = picture.argb();
        if (!picture.hasAlpha()) {
            unpackRgb(argb, from, count, to);
            return;
        }
        for (int i = 0; i < count; i++) {
            int pixel = argb[from + i];
            to[4 * i] = (byte) (pixel >> 16);
            to[4 * i + 1] = (byte) (pixel >> 8);
            to[4 * i + 2] = (byte) pixel;
            to[4 * i + 3] = (byte) (pixel >> 24);
        }
    }

    static void unpackRgb(int[] argb, int from, int count, byte[] to) {
        for (int i = 0; i < count; i++) {
            int pixel = argb[from + i];
            to[3 * i] = (byte) (pixel >> 16);
            to[3 * i + 1] = (byte) (pixel >> 8);
            to[3 * i + 2] = (byte) pixel;
        }
    }

    /** The opaque colours of a palette of red, green and blue bytes. */
    public static int[] colours(ByteBuffer palette) {
        byte[] rgb = new byte[palette.limit()];
        palette.get(0, rgb);
        int[] colours = new int[rgb.length / 3];
        Arrays.setAll(colours, i -> 0xff000000 | rgb(rgb, 3 * i));
        return colours;
    }

    /** The colour whose red byte is at {@code at}, with no alpha. */
    public static int rgb(byte[] samples, int at) {
        return (samples[at] & 255) << 16 | (samples[at + 1] & 255) << 8 | (samples[at + 2] & 255);
    }
}
