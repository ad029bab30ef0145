package io.renderfarm.server.imaging.filter;

import io.renderfarm.server.imaging.picture.Geometry;
import io.renderfarm.server.imaging.picture.Orientation;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.Size;
import io.renderfarm.server.imaging.picture.Step;
import io.renderfarm.server.imaging.picture.StepContext;

/** Turns a picture over. */
record Mirror(boolean topToBottom) implements Step {
    static final FilterType FLIP = FilterType.of("Mirrors top to bottom.", "flip", arguments -> new Mirror(true));
    static final FilterType FLOP = FilterType.of("Mirrors left to right.", "flop", arguments -> new Mirror(false));

    @Override
    public Geometry geometry(Size input) {
        return Geometry.turning(topToBottom ? Orientation.FLIPPED : Orientation.MIRRORED);
    }

    @Override
    public Picture apply(Picture input, StepContext context) {
        int width = input.width();
        int[] in = input.argb();
        int[] out = new int[in.length];
        for (int row = 0; row < in.length; row += width) {
            if (topToBottom) {
                System.arraycopy(in, row, out, in.length - width - row, width);
            } else {
                for (int x = 0; x < width; x++) {
                    out[row + x] = in[row + width - 1 - x];
                }
            }
        }
        return input.with(out);
    }
}
