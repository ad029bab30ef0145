package io.renderfarm.server.imaging.filter;

import io.renderfarm.api.plugin.Parameter;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.Step;
import io.renderfarm.server.imaging.picture.StepContext;
import java.util.Arrays;

/** Lays the picture on an opaque colour. */
public record Flatten(int background) implements Step {
    private static final Parameter<Integer> BACKGROUND =
            Parameter.colour("background").orElse("white");

    static final FilterType TYPE = FilterType.of(
            "Removes transparency by laying the picture on a colour.",
            "flatten=navy",
            arguments -> new Flatten(arguments.get(BACKGROUND)),
            BACKGROUND);

    public Flatten {
        if (background >>> 24 != 255) {
            throw new IllegalArgumentException("background must be opaque");
        }
    }

    public static Picture on(int background, Picture input) {
        if (!input.hasAlpha()) {
            return input;
        }
        int[] out = new int[input.argb().length];
        Arrays.fill(out, background);
        Picture result = input.with(out, false);
        Blend.NORMAL.draw(input, 0, 0, 1, result);
        return result;
    }

    @Override
    public Picture apply(Picture input, StepContext context) {
        return on(background, input);
    }
}
