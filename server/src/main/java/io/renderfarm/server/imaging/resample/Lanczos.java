package io.renderfarm.server.imaging.resample;

import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.ScalingStep;
import io.renderfarm.server.imaging.picture.Size;

/** Resamples rows of pixels as they arrive, from top to bottom, weighting them by alpha. */
public interface Lanczos {
    /** Rows of a size, which span {@code spanX} by {@code spanY} of their own pixels: no less than that size. */
    record Source(Size size, double spanX, double spanY, boolean hasAlpha) {}

    static Lanczos of(Source source, ScalingStep.Plan plan) {
        Stretch across = Stretch.across(source.spanX, plan);
        Stretch down = Stretch.down(source.spanY, plan);
        return across.keepsPixels() && down.keepsPixels()
                ? new RowCopier(plan, source.hasAlpha)
                : new PixelResampler(source.size, source.hasAlpha, across, down);
    }

    /** Carries out a plan on a whole picture. */
    static Picture scale(Picture picture, ScalingStep.Plan plan) {
        if (plan.scaled().equals(picture.size())) {
            return picture.crop(plan.x(), plan.y(), plan.kept());
        }
        return scale(picture, Stretch.across(picture.width(), plan), Stretch.down(picture.height(), plan));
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
        long rows = VerticalPass.rowsHeld(Stretch.down(source.height(), plan), 1)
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
