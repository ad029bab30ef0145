package io.renderfarm.server.imaging.filter;

import io.renderfarm.api.plugin.Parameter;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.Step;
import io.renderfarm.server.imaging.picture.StepContext;
import java.util.Arrays;

/** Gives each square, counted from the top left corner, its mean colour. */
record Pixelate(Length block) implements Step {
    private static final Parameter<Length> SIZE = Length.parameter("size", "the shorter side");

    static final FilterType TYPE = FilterType.of(
            "Makes squares of one colour each.", "pixelate=10", arguments -> new Pixelate(arguments.get(SIZE)), SIZE);

    @Override
    public Picture apply(Picture input, StepContext context) {
        int side = Math.max(1, block.pixels(input.size()));
        int width = input.width();
        int[] out = new int[input.argb().length];
        Average mean = new Average();
        for (int top = 0; top < input.height(); top += side) {
            int bottom = Math.min(input.height(), top + side);
            for (int left = 0; left < width; left += side) {
                int right = Math.min(width, left + side);
                for (int y = top; y < bottom; y++) {
                    for (int x = left; x < right; x++) {
                        mean.add(input.argb()[y * width + x], 1);
                    }
                }
                Arrays.fill(out, top * width + left, top * width + right, mean.take());
            }
            for (int y = top + 1; y < bottom; y++) {
                System.arraycopy(out, top * width, out, y * width, width);
            }
        }
        return input.with(out);
    }
}
