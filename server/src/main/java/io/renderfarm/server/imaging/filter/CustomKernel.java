package io.renderfarm.server.imaging.filter;

import io.renderfarm.api.plugin.Arguments;
import io.renderfarm.api.plugin.Parameter;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.picture.Levels;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.StepContext;
import java.util.Arrays;

/**
 * Lays a square of weights, as written, over each pixel; edge pixels repeat outwards. A kernel that only averages
 * spreads alpha too. Any other keeps alpha, and takes a neighbour for the centre's colour as far as it is transparent.
 */
record CustomKernel(double[] weights, int side, double offset) implements Spreading {
    private static final Parameter<double[]> WEIGHTS = Parameters.numbers(
            "weights",
            "a square of numbers, row by row, with an odd side of 3 to 15",
            count -> side(count) * side(count) == count && count % 2 == 1 && count >= 9 && count <= 225);
    private static final Parameter<Double> DIVISOR =
            Parameter.number("divisor", -1e9, 1e9).orElse("0");
    private static final Parameter<Double> OFFSET =
            Parameter.number("offset", -255, 255).orElse("0");

    static final FilterType TYPE = FilterType.of(
                    "Convolves with your own weights; a divisor of 0 stands for their sum, or for 1 if that is 0.",
                    "kernel=-2,-1,0,-1,0,1,0,1,2,offset=128",
                    CustomKernel::of,
                    WEIGHTS,
                    DIVISOR,
                    OFFSET)
            .takingList();

    private static int side(int count) {
        return (int) Math.sqrt(count);
    }

    private static CustomKernel of(Arguments arguments) {
        double[] weights = arguments.get(WEIGHTS);
        double given = arguments.get(DIVISOR);
        double sum = Arrays.stream(weights).sum();
        double divisor = given != 0 ? given : Math.abs(sum) < 1e-9 ? 1 : sum;
        return new CustomKernel(
                Arrays.stream(weights).map(weight -> weight / divisor).toArray(),
                side(weights.length),
                arguments.get(OFFSET));
    }

    @Override
    public int reach() {
        return side / 2;
    }

    @Override
    public Picture apply(Picture input, StepContext context) throws RenderException {
        boolean averages = offset == 0
                && Math.abs(Arrays.stream(weights).sum() - 1) < 1e-3
                && Arrays.stream(weights).allMatch(weight -> weight >= 0);
        int[] out = new int[input.argb().length];
        int[] window = new int[weights.length];
        Average mean = new Average();
        for (int y = 0, i = 0; y < input.height(); y++) {
            for (int x = 0; x < input.width(); x++) {
                gather(input, x, y, window);
                out[i++] = averages ? average(window, mean) : weigh(window);
            }
        }
        return input.with(out);
    }

    private void gather(Picture input, int x, int y, int[] window) {
        for (int down = -reach(), i = 0; down <= reach(); down++) {
            for (int across = -reach(); across <= reach(); across++) {
                window[i++] = Pixels.nearest(input, x + across, y + down);
            }
        }
    }

    private int average(int[] window, Average mean) {
        for (int i = 0; i < window.length; i++) {
            mean.add(window[i], weights[i]);
        }
        return mean.take();
    }

    private int weigh(int[] window) {
        int centre = window[window.length / 2];
        double red = offset;
        double green = offset;
        double blue = offset;
        for (int i = 0; i < window.length; i++) {
            int alpha = window[i] >>> 24;
            int seen = alpha == 255 ? window[i] : Blend.between(centre, window[i], alpha);
            red += weights[i] * ((seen >> 16) & 0xff);
            green += weights[i] * ((seen >> 8) & 0xff);
            blue += weights[i] * (seen & 0xff);
        }
        return (centre & 0xff000000) | (Levels.round(red) << 16) | (Levels.round(green) << 8) | Levels.round(blue);
    }
}
