package io.renderfarm.server.imaging.imageio;

import io.renderfarm.server.imaging.codec.Interleaved;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Reduces the changed pixels of each of a GIF's frames to colours that one table holds. */
final class GifColours {
    /** The mean squared distance that a source's palette may leave: 26 dB. Black and white alone leave more. */
    private static final int MOST_ERROR = 3 * 163;

    /** A few pixels are too few to judge by, and are mostly edges. */
    private static final int FEWEST_JUDGED = 4096;

    private static final int FEWEST_COLOURS = 8;
    private static final int CACHE_BITS = 16;

    private int[] palette = new int[0];

    /** A cache of colours, each followed by its nearest in the palette. */
    private int[] nearest = new int[0];

    /**
     * Takes and gives pixels that are opaque or 0.
     *
     * @param seeThrough whether the frame needs a transparent index even if every pixel changed
     * @param source the palette of the frame that they were resampled from, if there is one
     */
    int[] reduce(int[] argb, int width, boolean seeThrough, @Nullable ByteBuffer source) {
        boolean transparent = seeThrough || Arrays.stream(argb).anyMatch(pixel -> pixel == 0);
        if (source == null || source.limit() < 3) {
            return expand(Palette.reduce(argb, width, transparent));
        }
        int[] own = colours(source);
        int[] mapped = map(argb, own);
        if (error(argb, mapped) > (long) MOST_ERROR * Math.max(FEWEST_JUDGED, argb.length)) {
            mapped = map(argb, Palette.choose(argb, Math.min(255, Math.max(FEWEST_COLOURS, own.length))));
        }
        boolean fits = own.length < 256 || Palette.exact(mapped, transparent) != null;
        return fits ? mapped : map(argb, withoutRarest(own, mapped));
    }

    private static int[] expand(Palette.Indexed indexed) {
        int[] argb = new int[indexed.indexes().length];
        Arrays.setAll(argb, i -> indexed.colours()[indexed.indexes()[i] & 255]);
        return argb;
    }

    private static int[] colours(ByteBuffer source) {
        byte[] rgb = new byte[source.limit()];
        source.get(0, rgb);
        int[] colours = new int[rgb.length / 3];
        Arrays.setAll(colours, i -> 0xff000000 | Interleaved.rgb(rgb, 3 * i));
        return colours;
    }

    private static int[] withoutRarest(int[] colours, int[] pixels) {
        int[] sorted = Arrays.stream(colours).sorted().toArray();
        int[] counts = new int[sorted.length];
        Arrays.stream(pixels)
                .filter(pixel -> pixel != 0)
                .forEach(pixel -> counts[Arrays.binarySearch(sorted, pixel)]++);
        int rarest = 0;
        for (int i = 0; i < counts.length; i++) {
            rarest = counts[i] < counts[rarest] ? i : rarest;
        }
        sorted[rarest] = sorted[rarest == 0 ? 1 : 0];
        return sorted;
    }

    /** Without dithering, which would break up the runs that LZW lives on. */
    private int[] map(int[] argb, int[] colours) {
        if (!Arrays.equals(colours, palette)) {
            palette = colours;
            nearest = new int[2 << CACHE_BITS];
        }
        int[] mapped = new int[argb.length];
        for (int i = 0; i < argb.length; i++) {
            if (argb[i] != 0) {
                int slot = 2 * (argb[i] * 0x9e3779b1 >>> (32 - CACHE_BITS));
                if (nearest[slot] != argb[i]) {
                    nearest[slot] = argb[i];
                    nearest[slot + 1] = colours[Palette.nearest(colours, argb[i])];
                }
                mapped[i] = nearest[slot + 1];
            }
        }
        return mapped;
    }

    private static long error(int[] argb, int[] mapped) {
        long error = 0;
        for (int i = 0; i < argb.length; i++) {
            error += Palette.distance(argb[i], mapped[i]);
        }
        return error;
    }
}
