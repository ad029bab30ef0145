package io.renderfarm.server.imaging.filter;

import io.renderfarm.api.internal.format.FocalPoint;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.ScalingStep;
import io.renderfarm.server.imaging.picture.Size;
import io.renderfarm.server.imaging.picture.StepContext;

/**
 * Guesses where a picture's subject is from three signs: detail, colour that stands out, and skin. Each has a fixed
 * weight to share among the pixels that show it, so one that is everywhere, as skin's colour is on a dune, decides little.
 */
final class Subject {
    /** How many pixels are judged. So few hide noise and the differences between decoders. */
    private static final double PIXELS = 96 * 96;

    private static final double SKIN_WEIGHT = 1.5;

    /** A sign that averages less than this over the picture gets only a part of its weight. */
    private static final double FAINT = 0.0005;

    private static final double FAINT_SKIN = 0.02;

    /** What a window at the far end loses against the middle one, so that the middle wins when little stands out. */
    private static final double EDGE_PENALTY = 0.1;

    /** How much better than the middle window any other must be. */
    private static final double LEAST_GAIN = 0.02;

    /** The interest that every window has, which keeps a nearly blank picture in the middle. */
    private static final double TRACE = 0.02;

    private Subject() {}

    /** The centre of the best window of a size. */
    static FocalPoint centre(Picture picture, Size kept, StepContext context) {
        double scale = Math.min(1, Math.sqrt(PIXELS / picture.size().pixels()));
        Size size = new Size(side(picture.width() * scale), side(picture.height() * scale));
        int[] argb = context.scale(picture, ScalingStep.Plan.whole(size)).argb();
        double[][] colours = new double[argb.length][];
        double[] mean = new double[4];
        for (int i = 0; i < argb.length; i++) {
            colours[i] = opponents(argb[i]);
            for (int c = 0; c < mean.length; c++) {
                mean[c] += colours[i][c] / argb.length;
            }
        }
        int width = size.width();
        double[] detail = new double[argb.length];
        double[] contrast = new double[argb.length];
        double[] skin = new double[argb.length];
        for (int i = 0; i < argb.length; i++) {
            detail[i] = squaredDistance(colours[i], colours[i % width == 0 ? i : i - 1])
                    + squaredDistance(colours[i], colours[i < width ? i : i - width]);
            contrast[i] = squaredDistance(colours[i], mean) * colours[i][3];
            skin[i] = skin(argb[i]) * colours[i][3];
        }
        double[] columns = new double[width];
        double[] rows = new double[size.height()];
        share(detail, 1, FAINT, columns, rows);
        share(contrast, 0.5, FAINT, columns, rows);
        share(skin, SKIN_WEIGHT, FAINT_SKIN, columns, rows);
        return new FocalPoint(
                bestCentre(columns, (double) kept.width() / picture.width()),
                bestCentre(rows, (double) kept.height() / picture.height()));
    }

    private static int side(double pixels) {
        return (int) Math.max(1, Math.min(PIXELS, Math.rint(pixels)));
    }

    /** Lightness, red against green, yellow against blue, and alpha. */
    private static double[] opponents(int argb) {
        double alpha = (argb >>> 24) / 255.0;
        double red = (argb >> 16 & 255) / 255.0 * alpha;
        double green = (argb >> 8 & 255) / 255.0 * alpha;
        double blue = (argb & 255) / 255.0 * alpha;
        return new double[] {0.3 * red + 0.59 * green + 0.11 * blue, red - green, (red + green) / 2 - blue, alpha};
    }

    private static double squaredDistance(double[] a, double[] b) {
        double sum = 0;
        for (int c = 0; c < a.length; c++) {
            sum += (a[c] - b[c]) * (a[c] - b[c]);
        }
        return sum;
    }

    /** From 0 to 1. Skin, dark or light, has much the same shares of red and green, so lightness counts only near black. */
    private static double skin(int argb) {
        double sum = (argb >> 16 & 255) + (argb >> 8 & 255) + (argb & 255) + 1.0;
        double red = ((argb >> 16 & 255) / sum - 0.46) / 0.1;
        double green = ((argb >> 8 & 255) / sum - 0.31) / 0.04;
        return Math.max(0, 1 - red * red - green * green) * Math.min(1, sum / 150);
    }

    private static void share(double[] sign, double weight, double faint, double[] columns, double[] rows) {
        double total = 0;
        for (double value : sign) {
            total += value;
        }
        double gain = weight / Math.max(total, faint * sign.length);
        for (int i = 0; i < sign.length; i++) {
            columns[i % columns.length] += gain * sign[i];
            rows[i / columns.length] += gain * sign[i];
        }
    }

    /** A window's middle counts more than its edges, so the subject is centred and not merely inside. */
    private static double bestCentre(double[] interest, double window) {
        int steps = (int) Math.ceil((1 - window) * interest.length);
        double best = 0.5;
        double most = -1;
        for (int step = -steps; step <= steps && steps > 0; step++) {
            double shift = (double) step / steps;
            double centre = 0.5 + shift * (1 - window) / 2;
            double score = TRACE;
            int from = (int) Math.max(0, (centre - window / 2) * interest.length);
            for (int i = from; i < Math.min(interest.length, from + window * interest.length + 1); i++) {
                double offset = ((i + 0.5) / interest.length - centre) / (window / 2);
                score += interest[i] * Math.max(0, 1 - offset * offset);
            }
            score *= step == 0 ? 1 : 1 - LEAST_GAIN - EDGE_PENALTY * shift * shift;
            if (score > most) {
                most = score;
                best = centre;
            }
        }
        return best;
    }
}
