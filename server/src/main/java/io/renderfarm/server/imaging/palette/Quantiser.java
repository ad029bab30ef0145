package io.renderfarm.server.imaging.palette;

import io.renderfarm.server.imaging.codec.Decoder;
import io.renderfarm.server.imaging.picture.Picture;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.stream.IntStream;

/**
 * Reduces a picture to a few colours, with alpha. It splits the colours into clusters, moves those by k-means, and
 * dithers. Opaque pixels stay opaque, and invisible ones invisible.
 */
public final class Quantiser {
    private static final int ROUNDS = 6;

    /** A picture with fewer is looked at more closely. */
    private static final int FEW_SHADES = 8192;

    /** Passing on less than the whole error keeps flat areas free of specks, and the file small. */
    private static final float DIFFUSION = 0.75f;

    /** An error of this many levels cannot be seen, and dithering it away would only cost bytes. */
    private static final float UNSEEN_ERROR = 1.25f;

    /** A larger error cannot be made up for nearby, and would only smear. */
    private static final float MOST_ERROR = 24;

    /** Weighted points, as their sums. */
    private static final class Cluster {
        final double[] sums = new double[Swatches.AXES];
        final boolean opaque;
        double weight;

        Cluster(boolean opaque) {
            this.opaque = opaque;
        }

        void add(float[] point, double times) {
            for (int axis = 0; axis < sums.length; axis++) {
                sums[axis] += point[axis] * times;
            }
            weight += times;
        }

        float[] mean() {
            float[] mean = new float[sums.length];
            for (int axis = 0; axis < sums.length; axis++) {
                mean[axis] = (float) (sums[axis] / weight);
            }
            return mean;
        }
    }

    /** Pixels of nearly one colour. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Shade(float[] point, double weight, boolean opaque) {}

    /** Shades that will become one colour, and the axis along which they are most spread. */
    private record Group(List<Shade> shades, Cluster total, int axis, double spread) {
        static Group of(List<Shade> shades) {
            Cluster total = new Cluster(shades.get(0).opaque);
            shades.forEach(shade -> total.add(shade.point, shade.weight));
            float[] mean = total.mean();
            double[] squares = new double[Swatches.AXES];
            int widest = 0;
            for (int axis = 0; axis < squares.length; axis++) {
                for (Shade shade : shades) {
                    double offset = shade.point[axis] - mean[axis];
                    squares[axis] += offset * offset * shade.weight;
                }
                widest = squares[axis] > squares[widest] ? axis : widest;
            }
            return new Group(
                    shades,
                    total,
                    widest,
                    shades.size() < 2 ? 0 : Arrays.stream(squares).sum());
        }
    }

    private Quantiser() {}

    /** A picture that has no more than so many colours is returned as it is. */
    public static Picture reduce(Picture picture, int most) throws InterruptedException {
        if (ColourIndex.of(picture.argb())
                .filter(index -> index.colours().length <= most)
                .isPresent()) {
            return picture;
        }
        return dither(picture, swatches(picture.argb(), most));
    }

    /** At most so many colours that suit the pixels. */
    public static int[] choose(int[] argb, int most) throws InterruptedException {
        Swatches swatches = swatches(argb, most);
        return IntStream.range(0, swatches.size()).map(swatches::colourAt).toArray();
    }

    private static Swatches swatches(int[] argb, int most) throws InterruptedException {
        List<Shade> shades = shades(argb, 0xfffcfcfc);
        if (shades.size() < FEW_SHADES) {
            shades = shades(argb, 0xfffefefe);
        }
        boolean invisible = Arrays.stream(argb).anyMatch(pixel -> pixel >>> 24 == 0);
        List<Integer> colours = split(shades, invisible ? most - 1 : most);
        if (invisible) {
            colours.add(0);
        }
        Swatches swatches = new Swatches(colours);
        for (int round = 0; round < ROUNDS; round++) {
            Decoder.checkInterrupt();
            swatches = moved(swatches, shades);
        }
        return swatches;
    }

    /** Groups pixels by the top bits of each channel, and by fewer where they are translucent. */
    private static List<Shade> shades(int[] argb, int opaqueMask) {
        Map<Integer, Cluster> cells = new HashMap<>();
        float[] point = new float[Swatches.AXES];
        for (int pixel : argb) {
            boolean opaque = pixel >>> 24 == 255;
            if (pixel >>> 24 != 0) {
                // The multiplier spreads the keys, whose low bits are all zero, and keeps them distinct.
                int key = Integer.reverse((pixel & (opaque ? opaqueMask : 0xf8f0f0f0)) * 0x9e3779b1);
                cells.computeIfAbsent(key, unused -> new Cluster(opaque)).add(Swatches.point(pixel, point), 1);
            }
        }
        return cells.values().stream()
                .map(cell -> new Shade(cell.mean(), cell.weight, cell.opaque))
                .toList();
    }

    /** Halves the most spread group at its mean until there are enough. */
    private static List<Integer> split(List<Shade> shades, int most) {
        PriorityQueue<Group> groups =
                new PriorityQueue<>(Comparator.comparingDouble(Group::spread).reversed());
        for (boolean opaque : new boolean[] {true, false}) {
            List<Shade> alike =
                    shades.stream().filter(shade -> shade.opaque == opaque).toList();
            if (!alike.isEmpty() && groups.size() < most) {
                groups.add(Group.of(alike));
            }
        }
        while (!groups.isEmpty() && groups.size() < most && groups.element().spread > 0) {
            Group group = groups.remove();
            float middle = group.total.mean()[group.axis];
            List<Shade> low = new ArrayList<>();
            List<Shade> high = new ArrayList<>();
            group.shades.forEach(shade -> (shade.point[group.axis] <= middle ? low : high).add(shade));
            if (low.isEmpty() || high.isEmpty()) {
                groups.add(new Group(group.shades, group.total, group.axis, 0));
            } else {
                groups.add(Group.of(low));
                groups.add(Group.of(high));
            }
        }
        List<Integer> colours = new ArrayList<>();
        groups.forEach(group -> colours.add(Swatches.colour(group.total.mean())));
        return colours;
    }

    /** Moves each colour to the mean of the shades that are nearest to it. */
    private static Swatches moved(Swatches swatches, List<Shade> shades) {
        Cluster[] clusters = new Cluster[swatches.size()];
        Arrays.setAll(clusters, i -> new Cluster(swatches.colourAt(i) >>> 24 == 255));
        for (Shade shade : shades) {
            int index = swatches.nearest(shade.point, shade.opaque, clusters.length / 2);
            if (clusters[index].opaque == shade.opaque && swatches.colourAt(index) != 0) {
                clusters[index].add(shade.point, shade.weight);
            }
        }
        List<Integer> colours = new ArrayList<>();
        for (int i = 0; i < clusters.length; i++) {
            colours.add(clusters[i].weight == 0 ? swatches.colourAt(i) : Swatches.colour(clusters[i].mean()));
        }
        return new Swatches(colours);
    }

    /** Floyd and Steinberg's diffusion. */
    private static Picture dither(Picture picture, Swatches swatches) throws InterruptedException {
        int axes = Swatches.AXES;
        int[] reduced = new int[picture.argb().length];
        float[] errors = new float[axes * (picture.width() + 2)];
        float[] wanted = new float[axes];
        int index = 0;
        for (int row = 0; row < reduced.length; row += picture.width()) {
            Decoder.checkInterrupt();
            float[] below = new float[errors.length];
            for (int x = 0, at = axes; x < picture.width(); x++, at += axes) {
                int pixel = picture.argb()[row + x];
                if (pixel >>> 24 == 0) {
                    continue;
                }
                Swatches.point(pixel, wanted);
                for (int axis = 0; axis < axes; axis++) {
                    wanted[axis] += errors[at + axis];
                }
                index = swatches.nearest(wanted, pixel >>> 24 == 255, index);
                reduced[row + x] = swatches.colourAt(index);
                for (int axis = 0; axis < axes; axis++) {
                    float missed = wanted[axis] - swatches.pointAt(index)[axis];
                    float seen = Math.max(0, Math.min(MOST_ERROR, Math.abs(missed) - UNSEEN_ERROR));
                    float error = Math.copySign(seen, missed) * DIFFUSION / 16;
                    errors[at + axes + axis] += 7 * error;
                    below[at - axes + axis] += 3 * error;
                    below[at + axis] += 5 * error;
                    below[at + axes + axis] += error;
                }
            }
            errors = below;
        }
        return picture.with(reduced);
    }
}
