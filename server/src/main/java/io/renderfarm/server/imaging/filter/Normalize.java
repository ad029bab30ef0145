package io.renderfarm.server.imaging.filter;

import io.renderfarm.api.plugin.Parameter;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.Step;
import io.renderfarm.server.imaging.picture.StepContext;
import java.util.Arrays;

/** Stretches the levels, alike in all channels so that hues stay. Pixels count as far as they are opaque. */
record Normalize(double clipPercent) implements Step {
    private static final Parameter<Double> CLIP =
            Parameter.number("clip", 0, 49).orElse("1");

    static final FilterType TYPE = FilterType.of(
            "Stretches the levels to the full range, passing over the darkest and lightest clip percent of pixels.",
            "normalize",
            arguments -> new Normalize(arguments.get(CLIP)),
            CLIP);

    @Override
    public Picture apply(Picture input, StepContext context) {
        long[] histogram = new long[256];
        for (int pixel : input.argb()) {
            histogram[Grayscale.level(pixel)] += pixel >>> 24;
        }
        double clipped = Arrays.stream(histogram).sum() * clipPercent / 100;
        int black = firstBeyond(clipped, histogram, 0, 1);
        int white = firstBeyond(clipped, histogram, 255, -1);
        return white <= black
                ? input
                : Curve.of(level -> (level - black) * 255 / (white - black)).apply(input, context);
    }

    private static int firstBeyond(double clipped, long[] histogram, int from, int step) {
        int level = from;
        long passed = histogram[level];
        while (passed <= clipped && level != 255 - from) {
            level += step;
            passed += histogram[level];
        }
        return level;
    }
}
