package io.renderfarm.server.imaging.picture;

/** Arithmetic on the levels of one channel. */
public final class Levels {
    private Levels() {}

    /** The nearest level from 0 to 255. It has no branch, so the loops that call it vectorise. */
    public static int clamp(int level) {
        return ((level & ~(level >> 31)) | ((255 - level) >> 31)) & 0xff;
    }

    public static int round(double level) {
        return Math.max(0, Math.min(255, (int) (level + 0.5)));
    }

    public static int round(float level) {
        return Math.max(0, Math.min(255, (int) (level + 0.5f)));
    }

    /** Divides a level by the alpha that it was multiplied with. Both reach {@code full}. */
    public static int unmultiply(long level, int alpha, int full) {
        return alpha == 0 ? 0 : (int) Math.min(full, (level * full + alpha / 2) / alpha);
    }
}
