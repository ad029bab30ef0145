package io.renderfarm.server.imaging.filter;

import io.renderfarm.api.plugin.Parameter;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.Step;
import io.renderfarm.server.imaging.picture.StepContext;

/** Multiplies alpha. */
record Opacity(double amount) implements Step {
    private static final Parameter<Double> AMOUNT = Parameter.number("amount", 0, 1);

    static final FilterType TYPE = FilterType.of(
            "Makes the picture see-through; 1 changes nothing.",
            "opacity=0.5",
            arguments -> new Opacity(arguments.get(AMOUNT)),
            AMOUNT);

    @Override
    public Picture apply(Picture input, StepContext context) {
        int factor = (int) Math.round(amount * 0x10000);
        int[] in = input.argb();
        int[] out = new int[in.length];
        for (int i = 0; i < in.length; i++) {
            out[i] = Pixels.withAlpha(in[i], ((in[i] >>> 24) * factor + 0x8000) >> 16);
        }
        return input.with(out, input.hasAlpha() || amount < 1);
    }
}
