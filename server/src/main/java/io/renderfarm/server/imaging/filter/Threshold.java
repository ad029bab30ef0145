package io.renderfarm.server.imaging.filter;

import io.renderfarm.api.plugin.Parameter;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.Step;
import io.renderfarm.server.imaging.picture.StepContext;

/** Makes each pixel black or white by its gray level. */
record Threshold(int level) implements Step {
    private static final Parameter<Integer> LEVEL =
            Parameter.integer("level", 0, 255).orElse("128");

    static final FilterType TYPE = FilterType.of(
            "Makes white what is at least as light as a gray level, and the rest black.",
            "threshold=140",
            arguments -> new Threshold(arguments.get(LEVEL)),
            LEVEL);

    @Override
    public Picture apply(Picture input, StepContext context) {
        int[] in = input.argb();
        int[] out = new int[in.length];
        for (int i = 0; i < in.length; i++) {
            out[i] = (in[i] & 0xff000000) | (Grayscale.level(in[i]) >= level ? 0xffffff : 0);
        }
        return input.with(out);
    }
}
