package io.renderfarm.server.imaging.filter;

import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.resample.RowMath;
import java.util.Arrays;

/**
 * Blurs a picture one row at a time, top to bottom, repeating its edge pixels outwards.
 *
 * <p>Each channel is a plane of 16-bit levels, multiplied by alpha where there is any. Every inner loop is short, is in
 * integers and uses one index for all its arrays, which is what HotSpot 17 needs to vectorise it; that is why shifted
 * rows are copied rather than read at an offset.
 */
final class Gaussian {
    /** The index of alpha among the planes. Blue, green and red come before it, as in the bytes of a pixel. */
    static final int ALPHA = 3;

    private static final int WEIGHT_BITS = 15;

    private final Picture picture;
    private final int[] weights;
    private final int radius;
    private final int[][][] ring;
    private final int[][] result;
    private final int[] pixels;
    private final int[] padded;
    private final int[] left;
    private final int[] right;
    private int rowsRead;

    Gaussian(Picture picture, double sigma) {
        int width = picture.width();
        int planes = picture.hasAlpha() ? 4 : 3;
        this.picture = picture;
        radius = radius(sigma);
        weights = weights(sigma, radius);
        ring = new int[planes][Math.min(picture.height(), 2 * radius + 1)][width];
        result = new int[planes][width];
        pixels = new int[width];
        padded = new int[width + 2 * radius];
        left = new int[width];
        right = new int[width];
    }

    static int radius(double sigma) {
        return (int) Math.ceil(3 * sigma);
    }

    /** From the centre outwards. They add up to exactly one, so a plain area keeps its level. */
    private static int[] weights(double sigma, int radius) {
        double[] bell = new double[radius + 1];
        Arrays.setAll(bell, i -> StrictMath.exp(-0.5 * (i / sigma) * (i / sigma)));
        double total = 2 * Arrays.stream(bell).sum() - 1;
        int[] weights = new int[radius + 1];
        weights[0] = 1 << WEIGHT_BITS;
        for (int i = 1; i <= radius; i++) {
            weights[i] = (int) Math.round(bell[i] / total * (1 << WEIGHT_BITS));
            weights[0] -= 2 * weights[i];
        }
        return weights;
    }

    /** The planes of a blurred row, valid until the next call. A colour's level is 256 times that of a pixel. */
    int[][] row(int y) {
        int last = picture.height() - 1;
        while (rowsRead <= Math.min(last, y + radius)) {
            blurAcross(rowsRead++);
        }
        for (int plane = 0; plane < result.length; plane++) {
            int[][] rows = ring[plane];
            start(result[plane], rows[y % rows.length], weights[0]);
            for (int i = 1; i <= radius; i++) {
                add(
                        result[plane],
                        rows[Math.max(0, y - i) % rows.length],
                        rows[Math.min(last, y + i) % rows.length],
                        weights[i]);
            }
            finish(result[plane]);
        }
        for (int plane = 0; picture.hasAlpha() && plane < ALPHA; plane++) {
            divideByAlpha(result[plane], result[ALPHA]);
        }
        return result;
    }

    private void blurAcross(int y) {
        int width = pixels.length;
        System.arraycopy(picture.argb(), y * width, pixels, 0, width);
        for (int plane = 0; plane < ring.length; plane++) {
            if (!picture.hasAlpha()) {
                RowMath.takeByte(left, width, pixels, 8 * plane, 8);
            } else {
                RowMath.timesAlpha(left, pixels, 8 * plane, plane == ALPHA ? 0xff : 0);
            }
            Arrays.fill(padded, 0, radius, left[0]);
            System.arraycopy(left, 0, padded, radius, width);
            Arrays.fill(padded, radius + width, padded.length, left[width - 1]);
            int[] sum = ring[plane][y % ring[plane].length];
            start(sum, left, weights[0]);
            for (int i = 1; i <= radius; i++) {
                System.arraycopy(padded, radius - i, left, 0, width);
                System.arraycopy(padded, radius + i, right, 0, width);
                add(sum, left, right, weights[i]);
            }
            finish(sum);
        }
    }

    private static void start(int[] sum, int[] centre, int weight) {
        for (int x = 0; x < sum.length; x++) {
            sum[x] = centre[x] * weight + (1 << (WEIGHT_BITS - 1));
        }
    }

    private static void add(int[] sum, int[] a, int[] b, int weight) {
        for (int x = 0; x < sum.length; x++) {
            sum[x] += (a[x] + b[x]) * weight;
        }
    }

    private static void finish(int[] sum) {
        for (int x = 0; x < sum.length; x++) {
            sum[x] >>>= WEIGHT_BITS;
        }
    }

    /** Divides a colour plane by the alpha plane, which gives it the scale that it has in an opaque picture. */
    private static void divideByAlpha(int[] plane, int[] alpha) {
        for (int x = 0; x < plane.length; x++) {
            plane[x] = alpha[x] == 0 ? 0 : (int) Math.min(0xff00, plane[x] * (float) 0xff00 / alpha[x]);
        }
    }
}
