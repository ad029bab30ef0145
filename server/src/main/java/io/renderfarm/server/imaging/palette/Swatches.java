package io.renderfarm.server.imaging.palette;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * A palette that is being chosen. A colour is a point: red, green and blue times alpha, and then alpha, each scaled by
 * how much the eye makes of it.
 */
final class Swatches {
    static final int AXES = 4;
    private static final int GREEN = 1;
    private static final int ALPHA = 3;
    private static final float[] SCALES = {0.8f, 1, 0.65f, 1};

    /** By rising green, so that a search can stop early. */
    private final float[][] points;

    private final int[] colours;

    Swatches(List<Integer> argb) {
        points = argb.stream()
                .distinct()
                .map(colour -> point(colour, new float[AXES]))
                .sorted(Comparator.comparingDouble(point -> point[GREEN]))
                .toArray(float[][]::new);
        colours = Arrays.stream(points).mapToInt(Swatches::colour).toArray();
    }

    static float[] point(int argb, float[] point) {
        float alpha = (argb >>> 24) / 255f;
        for (int axis = 0; axis < ALPHA; axis++) {
            point[axis] = (argb >> (16 - 8 * axis) & 255) * alpha * SCALES[axis];
        }
        point[ALPHA] = argb >>> 24;
        return point;
    }

    static int colour(float[] point) {
        int argb = Math.round(point[ALPHA]);
        for (int axis = 0; axis < ALPHA && argb != 0; axis++) {
            argb = argb << 8 | Math.min(255, Math.round(point[axis] / SCALES[axis] * 255 / point[ALPHA]));
        }
        return argb;
    }

    int size() {
        return colours.length;
    }

    int colourAt(int index) {
        return colours[index];
    }

    float[] pointAt(int index) {
        return points[index];
    }

    /** The closest one's index. The search spreads from a guess. What is opaque gets an opaque colour. */
    int nearest(float[] wanted, boolean opaque, int guess) {
        int best = guess;
        float least = Float.MAX_VALUE;
        for (int step = -1; step <= 1; step += 2) {
            for (int i = step < 0 ? guess : guess + 1; i >= 0 && i < points.length; i += step) {
                float[] point = points[i];
                float green = point[GREEN] - wanted[GREEN];
                if (green * step > 0 && green * green > least) {
                    break;
                }
                float red = point[0] - wanted[0];
                float blue = point[2] - wanted[2];
                float alpha = point[ALPHA] - wanted[ALPHA];
                float distance = red * red + green * green + blue * blue + alpha * alpha;
                if (distance < least && (!opaque || colours[i] >>> 24 == 255)) {
                    least = distance;
                    best = i;
                }
            }
        }
        return best;
    }
}
