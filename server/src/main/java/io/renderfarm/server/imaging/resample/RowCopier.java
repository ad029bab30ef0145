package io.renderfarm.server.imaging.resample;

import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.ScalingStep;
import io.renderfarm.server.imaging.picture.Size;

/** Carries out a plan that keeps the source's scale. */
final class RowCopier implements Lanczos {
    private final int left;
    private final Picture result;

    /** The next row's place in the result, which is negative above the part that is kept. */
    private int row;

    RowCopier(ScalingStep.Plan plan, boolean hasAlpha) {
        Size kept = plan.kept();
        left = plan.x();
        row = -plan.y();
        result = new Picture(kept.width(), kept.height(), new int[Math.toIntExact(kept.pixels())], hasAlpha);
    }

    @Override
    public void add(int[] argb, int offset) {
        if (row >= 0 && row < result.height()) {
            System.arraycopy(argb, offset + left, result.argb(), row * result.width(), result.width());
        }
        row++;
    }

    @Override
    public void addRgb(byte[] rgb, int offset) {
        if (row >= 0 && row < result.height()) {
            RgbBytes.toPixels(rgb, offset + 3 * left, result.argb(), row * result.width(), result.width());
        }
        row++;
    }

    @Override
    public Picture result() {
        return result;
    }
}
