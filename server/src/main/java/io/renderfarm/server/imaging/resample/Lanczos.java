package io.renderfarm.server.imaging.resample;

import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.ScalingStep;
import io.renderfarm.server.imaging.picture.Size;

/** Resamples rows of pixels as they arrive, from top to bottom, weighting them by alpha. */
public interface Lanczos {
    /** Rows of a size, which span {@code spanX} by {@code spanY} of their own pixels: no less than that size. */
    record Source(Size size, double spanX, double spanY, boolean hasAlpha) {}

    static Lanczos of(Source source, ScalingStep.Plan plan) {
        Size kept = plan.kept();
        Stretch across = Stretch.of(source.spanX, plan.scaled().width(), plan.x(), kept.width());
        Stretch down = Stretch.of(source.spanY, plan.scaled().height(), plan.y(), kept.height());
        return across.keepsPixels() && down.keepsPixels()
                ? new RowCopier(plan, source.hasAlpha)
                : new PixelResampler(source.size, source.hasAlpha, across, down);
    }

    /** Carries out a plan on a whole picture. */
    static Picture scale(Picture picture, ScalingStep.Plan plan) {
        if (plan.scaled().equals(picture.size())) {
            return picture.crop(plan.x(), plan.y(), plan.kept());
        }
        return scale(
                picture,
                Stretch.of(
                        picture.width(),
                        plan.scaled().width(),
                        plan.x(),
                        plan.kept().width()),
                Stretch.of(
                        picture.height(),
                        plan.scaled().height(),
                        plan.y(),
                        plan.kept().height()));
    }

    /** Resamples any part of a picture, which need not start on a whole pixel. */
    static Picture scale(Picture picture, Stretch across, Stretch down) {
        Lanczos lanczos = new PixelResampler(picture.size(), picture.hasAlpha(), across, down);
        for (int y = 0; y < picture.height(); y++) {
            lanczos.add(picture.argb(), y * picture.width());
        }
        return lanczos.result();
    }

    /** The heap that resampling takes beside its result: the kernels and the rows under way, in four channels. */
    static long workingBytes(Size source, ScalingStep.Plan plan) {
        Size kept = plan.kept();
        long rows =
                VerticalPass.rowsHeld(Stretch.of(source.height(), plan.scaled().height(), 0, kept.height()), 1)
                        + HorizontalPass.rowsHeld(3 * source.width(), kept.height());
        long sides = (long) source.width() + source.height() + kept.width() + kept.height();
        return 16 * rows * source.width() + 128 * sides;
    }

    /** Takes the source's next row, which starts at {@code offset}. */
    void add(int[] argb, int offset);

    /** Takes the next row of an opaque source as red, green and blue bytes. */
    void addRgb(byte[] rgb, int offset);

    /** The picture, complete once every row has been added. */
    Picture result();
}
