package io.renderfarm.server.imaging.resample;

import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.ScalingStep;
import io.renderfarm.server.imaging.picture.Size;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;

class LanczosTest {
    @Test
    void matchesTheDefinitionInFloatingPointForRandomSizesAndCrops() {
        for (int seed = 0; seed < 300; seed++) {
            Random random = new Random(seed * 7919L);
            int width = 1 + random.nextInt(40);
            int height = 1 + random.nextInt(40);
            Size scaled = new Size(1 + random.nextInt(50), 1 + random.nextInt(50));
            int x = random.nextInt(scaled.width());
            int y = random.nextInt(scaled.height());
            Size kept = new Size(1 + random.nextInt(scaled.width() - x), 1 + random.nextInt(scaled.height() - y));
            int[] argb = random.ints((long) width * height)
                    .map(pixel -> pixel | 0xff000000)
                    .toArray();
            Picture source = new Picture(width, height, argb, false);
            Picture result = Lanczos.scale(source, new ScalingStep.Plan(scaled, x, y, kept));
            for (int i = 0; i < result.argb().length; i++) {
                for (int shift = 0; shift < 32; shift += 8) {
                    double expected = expected(source, scaled, x + i % kept.width(), y + i / kept.width(), shift);
                    assertThat(Math.abs((result.argb()[i] >> shift & 255) - expected))
                            .as("seed %d", seed)
                            .isLessThan(1.5);
                }
            }
        }
    }

    @Test
    void aFlatPictureKeepsItsColourAtAnyRatio() {
        for (int colour : new int[] {0xff00ff00, 0xffffffff, 0xff000000, 0x80fe0180}) {
            int[] argb = new int[20_000 * 3];
            Arrays.fill(argb, colour);
            for (Size size : List.of(new Size(1, 1), new Size(7, 40), new Size(19_999, 2))) {
                assertThat(Lanczos.scale(
                                        new Picture(20_000, 3, argb, colour >>> 24 != 255),
                                        ScalingStep.Plan.whole(size))
                                .argb())
                        .containsOnly(colour);
            }
        }
    }

    private static double expected(Picture source, Size scaled, int x, int y, int shift) {
        return resample(
                source.width(),
                scaled.width(),
                x,
                column -> resample(
                        source.height(),
                        scaled.height(),
                        y,
                        row -> source.argb()[row * source.width() + column] >> shift & 255));
    }

    private static double resample(int from, int to, int at, IntToDoubleFunction sample) {
        double stretch = Math.max(1, (double) from / to);
        double centre = (at + 0.5) * from / to - 0.5;
        double sum = 0;
        double total = 0;
        for (int i = (int) Math.ceil(centre - 3 * stretch); i <= centre + 3 * stretch; i++) {
            double weight = sinc((i - centre) / stretch) * sinc((i - centre) / stretch / 3);
            sum += weight * sample.applyAsDouble(Math.max(0, Math.min(from - 1, i)));
            total += weight;
        }
        return Math.max(0, Math.min(255, sum / total));
    }

    private static double sinc(double x) {
        return x == 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x);
    }
}
