package io.renderfarm.server.imaging.filter;

import static io.renderfarm.server.imaging.filter.Samples.apply;
import static io.renderfarm.server.imaging.filter.Samples.assertClose;
import static io.renderfarm.server.imaging.filter.Samples.at;
import static io.renderfarm.server.imaging.filter.Samples.drawn;
import static io.renderfarm.server.imaging.filter.Samples.noise;
import static io.renderfarm.server.imaging.filter.Samples.pictureOf;
import static io.renderfarm.server.imaging.filter.Samples.plain;
import static io.renderfarm.server.imaging.filter.Samples.vips;
import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.server.imaging.picture.Picture;
import java.awt.image.BufferedImage;
import java.awt.image.ConvolveOp;
import java.awt.image.Kernel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NeighbourhoodTest {
    private final Picture photo = noise(83, 47, false);

    @TempDir
    Path folder;

    /** ConvolveOp, which premultiplies, on a picture whose edges are first repeated outwards. */
    private static Picture convolveOp(Picture picture, int side, float[] weights) {
        int reach = side / 2;
        Picture wider = drawn(
                picture.width() + 2 * reach,
                picture.height() + 2 * reach,
                (x, y) -> at(
                        picture,
                        Math.max(0, Math.min(picture.width() - 1, x - reach)),
                        Math.max(0, Math.min(picture.height() - 1, y - reach))));
        BufferedImage source = new BufferedImage(wider.width(), wider.height(), BufferedImage.TYPE_INT_ARGB_PRE);
        source.setRGB(0, 0, wider.width(), wider.height(), wider.argb(), 0, wider.width());
        return pictureOf(new ConvolveOp(new Kernel(side, side, weights))
                .filter(source, null)
                .getSubimage(reach, reach, picture.width(), picture.height()));
    }

    private static float[] gaussian(double sigma, int side) {
        double[] bell = IntStream.range(0, side * side)
                .mapToDouble(i -> Math.exp(-Math.pow(
                                Math.hypot(i % side - (side >> 1), Math.floorDiv(i, side) - (side >> 1)) / sigma, 2)
                        / 2))
                .toArray();
        double sum = Arrays.stream(bell).sum();
        float[] weights = new float[bell.length];
        for (int i = 0; i < weights.length; i++) {
            weights[i] = (float) (bell[i] / sum);
        }
        return weights;
    }

    @ParameterizedTest
    @CsvSource({"0.5, 83, 47", "3, 83, 47", "12, 83, 47", "2, 1, 9", "2, 9, 1"})
    void blurMatchesLibvipsUpToTheEdges(double sigma, int width, int height) throws Exception {
        Picture picture = noise(width, height, false);
        assertClose(
                apply("blur=" + sigma, picture),
                vips(folder, "gaussblur IN OUT " + sigma + " --min-ampl 0.001 --precision float", picture),
                1);
    }

    @Test
    void aWideBlurStaysCloseToLibvips() throws Exception {
        Picture blocks = drawn(301, 203, (x, y) -> at(photo, x / 50, y / 50));
        assertClose(
                apply("blur=30", blocks),
                vips(folder, "gaussblur IN OUT 30 --min-ampl 0.001 --precision float", blocks),
                2);
    }

    @Test
    void blurUnderAlphaMatchesConvolveOp() throws Exception {
        Picture translucent = noise(40, 31, true);
        assertClose(apply("blur=1.5", translucent), convolveOp(translucent, 11, gaussian(1.5, 11)), 3);
    }

    @Test
    void sharpenMatchesLibvipsWithAnUnsharpKernel() throws Exception {
        float[] weights = gaussian(1, 7);
        StringBuilder matrix = new StringBuilder("7 7\n");
        for (int i = 0; i < weights.length; i++) {
            matrix.append((i == 24 ? 2.5f : 0) - 1.5f * weights[i]).append(i % 7 == 6 ? '\n' : ' ');
        }
        Files.writeString(folder.resolve("k.mat"), matrix);
        assertClose(apply("sharpen=1,1.5", photo), vips(folder, "conv IN OUT k.mat --precision float", photo), 1);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            kernel=-2,-1,0,-1,0,1,0,1,3,offset=20            | 3 3 1 20;-2 -1 0;-1 0 1;0 1 3
            kernel=1 2 3 4 5 6 7 8 9                         | 3 3 45 0;1 2 3;4 5 6;7 8 9
            kernel=1,0,-1,2,0,-2,1,0,-1,divisor=4,offset=128 | 3 3 4 128;1 0 -1;2 0 -2;1 0 -1
            """)
    void aKernelMatchesLibvips(String filter, String matrix) throws Exception {
        Files.writeString(folder.resolve("k.mat"), matrix.replace(';', '\n') + "\n");
        assertClose(apply(filter, photo), vips(folder, "conv IN OUT k.mat --precision float", photo), 1);
    }

    @Test
    void anAveragingKernelSpreadsAlphaAsConvolveOpDoes() throws Exception {
        Picture translucent = noise(40, 31, true);
        float[] weights = {1 / 16f, 2 / 16f, 1 / 16f, 2 / 16f, 4 / 16f, 2 / 16f, 1 / 16f, 2 / 16f, 1 / 16f};
        assertClose(apply("kernel=1,2,1,2,4,2,1,2,1", translucent), convolveOp(translucent, 3, weights), 3);
    }

    @Test
    void pixelateMatchesLibvipsAndKeepsPartBlocks() throws Exception {
        Picture picture = noise(40, 24, false);
        Picture means = vips(folder, "shrink IN OUT 8 8", picture);
        assertClose(apply("pixelate=8", picture), drawn(40, 24, (x, y) -> at(means, x / 8, y / 8)), 1);
        assertThat(apply("pixelate=2", drawn(3, 1, (x, y) -> 0xff000000 | (x * 10)))
                        .argb())
                .containsExactly(0xff000005, 0xff000005, 0xff000014);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "blur=2",
                "blur=20",
                "sharpen=2,3",
                "pixelate=7",
                "kernel=1,1,1,1,1,1,1,1,1",
                "kernel=0,-1,0,-1,5,-1,0,-1,0"
            })
    void hiddenColoursNeverShow(String filter) throws Exception {
        Picture sticker = drawn(90, 60, (x, y) -> x > 40 ? 0xff4080c0 : 0x00ff0000);
        Picture result = apply(filter, sticker);
        assertClose(result, drawn(90, 60, (x, y) -> (at(result, x, y) & 0xff000000) | 0x4080c0), 1);
        assertThat(at(result, 89, 30) >>> 24).isGreaterThan(250);
    }

    @ParameterizedTest
    @ValueSource(strings = {"blur=0.01", "blur=12", "blur=1000", "sharpen=20,20"})
    void aPlainPictureKeepsItsLevelExactly(String filter) throws Exception {
        assertClose(apply(filter, plain(33, 21, 0xffff017f)), plain(33, 21, 0xffff017f), 0);
    }
}
