package io.renderfarm.server.imaging.format.gif;

import io.renderfarm.server.imaging.codec.Interleaved;
import io.renderfarm.server.imaging.palette.Quantiser;
import io.renderfarm.server.imaging.picture.Picture;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reduces the changed pixels of each of a GIF's frames to colours that one table holds. */
final class GifColours {
    /** The mean squared distance that a source's palette may leave: 26 dB. Black and white alone leave more. */
    private static final int MOST_ERROR = 3 * 163;

    /** A few pixels are too few to judge by, and are mostly edges. */
    private static final int FEWEST_JUDGED = 4096;

    /** Squared distances: an edge of 64 levels in each channel hides the difference between colours 14 levels apart. */
    private static final int EDGE = 3 * 64 * 64;

    private static final int HIDDEN = 3 * 14 * 14;

    private static final int CACHE_BITS = 14;

    /** A cache of colours, each followed by the index of its nearest in the palette at hand. */
    private final int[] nearest = new int[2 << CACHE_BITS];

    /**
     * The colours to draw, with 0 for a pixel that is to stay as it is. Takes pixels that are opaque or 0.
     *
     * @param before the same region of the frame before
     * @param seeThrough whether the frame needs a transparent index even if every pixel changed
     * @param source the palette of the frame that the pixels were resampled from, if there is one
     */
    int[] reduce(int[] argb, int[] before, int width, boolean seeThrough, @Nullable ByteBuffer source)
            throws InterruptedException {
        boolean resampled = source != null;
        int[] around = {-2, -1, 1, 2, -2 * width, -width, width, 2 * width};
        int[] patch = new int[argb.length];
        boolean transparent = seeThrough;
        for (int i = 0; i < patch.length; i++) {
            // Where an edge has moved away, the error that it hid must go too.
            boolean changed = argb[i] != before[i];
            for (int n = 0; resampled && !changed && n < around.length; n++) {
                int at = Math.max(0, Math.min(argb.length - 1, i + around[n]));
                changed = argb[at] != before[at];
            }
            patch[i] = changed ? argb[i] : 0;
            transparent |= patch[i] == 0;
        }
        if (source == null) {
            return quantised(patch, width, transparent ? 255 : 256);
        }
        int[] counts = new int[256];
        int[] palette = Interleaved.colours(source);
        int[] mapped = map(patch, palette, counts);
        if (error(patch, mapped) > (long) MOST_ERROR * Math.max(FEWEST_JUDGED, patch.length)) {
            palette = widened(commonestFirst(palette, counts), patch);
            mapped = map(patch, palette, counts);
        }
        int[] used = commonestFirst(palette, counts);
        if (used.length == 256) {
            // The transparent index needs a place.
            used = Arrays.copyOf(used, 255);
            mapped = map(patch, used, counts);
        }
        // Resampling leaves ripples and many shades beside text and lines, which cost bytes and cannot be seen.
        int[] coarse = used.length == 0 ? mapped : map(patch, spaced(used), counts);
        for (int i = 0; i < patch.length; i++) {
            for (int n = 0; mapped[i] != coarse[i] && n < around.length; n++) {
                int other = argb[Math.max(0, Math.min(argb.length - 1, i + around[n]))];
                mapped[i] = other != 0 && distance(argb[i], other) >= EDGE ? coarse[i] : mapped[i];
            }
        }
        return mapped;
    }

    /** With at most so many opaque colours. */
    private static int[] quantised(int[] argb, int width, int most) throws InterruptedException {
        int clear = Arrays.stream(argb).anyMatch(pixel -> pixel == 0) ? 1 : 0;
        return Quantiser.reduce(new Picture(width, argb.length / width, argb, true), most + clear)
                .argb();
    }

    /** The colours that are in use. */
    private static int[] commonestFirst(int[] palette, int[] counts) {
        return IntStream.range(0, palette.length)
                .filter(i -> counts[i] > 0)
                .boxed()
                .sorted(Comparator.comparingInt(i -> -counts[i]))
                .mapToInt(i -> palette[i])
                .toArray();
    }

    /** The commonest of too few colours, and as many again that suit the pixels. */
    private static int[] widened(int[] used, int[] argb) throws InterruptedException {
        int kept = Math.min(used.length, 127);
        return IntStream.concat(
                        Arrays.stream(used, 0, kept),
                        Arrays.stream(Quantiser.choose(
                                Arrays.stream(argb).filter(pixel -> pixel != 0).toArray(), Math.max(3, kept))))
                .toArray();
    }

    /** Leaves out each colour that is close to an earlier one. */
    private static int[] spaced(int[] colours) {
        int[] kept = new int[colours.length];
        int count = 0;
        for (int colour : colours) {
            if (Arrays.stream(kept, 0, count).allMatch(other -> distance(colour, other) > HIDDEN)) {
                kept[count++] = colour;
            }
        }
        return Arrays.copyOf(kept, count);
    }

    /** Without dithering, which would break up the runs that LZW lives on. It counts each colour's pixels. */
    private int[] map(int[] argb, int[] palette, int[] counts) {
        Arrays.fill(nearest, 0);
        Arrays.fill(counts, 0);
        int[] mapped = new int[argb.length];
        for (int i = 0; i < argb.length; i++) {
            if (argb[i] != 0) {
                int place = 2 * ((argb[i] * 0x9e3779b1) >>> (32 - CACHE_BITS));
                if (nearest[place] != argb[i]) {
                    nearest[place] = argb[i];
                    nearest[place + 1] = nearest(palette, argb[i]);
                }
                mapped[i] = palette[nearest[place + 1]];
                counts[nearest[place + 1]]++;
            }
        }
        return mapped;
    }

    private static int nearest(int[] colours, int wanted) {
        int best = 0;
        for (int i = 0, least = Integer.MAX_VALUE; i < colours.length; i++) {
            int distance = distance(colours[i], wanted);
            best = distance < least ? i : best;
            least = Math.min(least, distance);
        }
        return best;
    }

    /** The square of it. */
    static int distance(int one, int other) {
        int red = (one >> 16 & 255) - (other >> 16 & 255);
        int green = (one >> 8 & 255) - (other >> 8 & 255);
        int blue = (one & 255) - (other & 255);
        return red * red + green * green + blue * blue;
    }

    private static long error(int[] argb, int[] mapped) {
        long error = 0;
        for (int i = 0; i < argb.length; i++) {
            error += distance(argb[i], mapped[i]);
        }
        return error;
    }
}
