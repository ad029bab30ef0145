package io.renderfarm.server.imaging.filter;

import io.renderfarm.api.plugin.Parameter;
import io.renderfarm.server.imaging.picture.Levels;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.Step;
import io.renderfarm.server.imaging.picture.StepContext;

/** Makes the corners transparent outside a quarter circle, with a smooth edge. */
record Rounded(Length radius) implements Step {
    private static final Parameter<Length> RADIUS = Length.parameter("radius", "the shorter side");

    static final FilterType TYPE = FilterType.of(
            "Rounds the corners; 50% makes a square a circle.",
            "rounded=20%", arguments -> new Rounded(arguments.get(RADIUS)), RADIUS);

    @Override
    public Picture apply(Picture input, StepContext context) {
        int width = input.width();
        int height = input.height();
        double reach = Math.min(radius.ofShorterSide(input.size()), Math.min(width, height) / 2.0);
        int[] out = input.argb().clone();
        for (int y = 0; y < height; y++) {
            double down = reach - Math.min(y, height - 1 - y) - 0.5;
            for (int x = 0; down > 0 && x < width; x++) {
                double across = reach - Math.min(x, width - 1 - x) - 0.5;
                if (across > 0) {
                    double cover = Math.min(1, reach + 0.5 - Math.sqrt(across * across + down * down));
                    int pixel = out[y * width + x];
                    out[y * width + x] = Pixels.withAlpha(pixel, Levels.round(cover * (pixel >>> 24)));
                }
            }
        }
        return input.with(out, input.hasAlpha() || reach > 0.5);
    }
}
