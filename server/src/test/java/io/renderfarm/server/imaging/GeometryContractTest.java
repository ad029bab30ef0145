package io.renderfarm.server.imaging;

import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.api.Engine;
import io.renderfarm.api.Format;
import io.renderfarm.api.wire.Output;
import io.renderfarm.api.wire.Recipe;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.Size;
import io.renderfarm.server.imaging.pipeline.Rendered;
import java.awt.geom.AffineTransform;
import java.awt.image.AffineTransformOp;
import java.awt.image.BufferedImage;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;

class GeometryContractTest {
    /** For each EXIF value, the matrix that takes the upright picture to the stored one, from the EXIF standard. */
    private static final int[][] STORED = {
        {1, 0, 0, 1},
        {-1, 0, 0, 1},
        {-1, 0, 0, -1},
        {1, 0, 0, -1},
        {0, 1, 1, 0},
        {0, -1, 1, 0},
        {0, -1, -1, 0},
        {0, 1, -1, 0}
    };

    @OnBothEngines
    void allEightOrientationsComeOutUprightWithOrWithoutOtherSteps(Engine engine) throws Exception {
        Rig rig = Rig.on(engine);
        Picture upright = Pictures.landscape(163, 99);
        for (int orientation = 1; orientation <= 8; orientation++) {
            byte[] file = Pictures.withOrientation(
                    Pictures.jpeg(stored(upright, STORED[orientation - 1]), false), orientation);
            assertThat(Pictures.psnr(rig.picture(file), upright)).isGreaterThan(35);
            for (String step : List.of(
                    "resize=30x30", "resize=40x40,cover,west", "resize=60x10,cover,north", "crop=10,5,50,30", "flop")) {
                assertThat(Pictures.psnr(rig.picture(file, step), rig.picture(Pictures.png(upright), step)))
                        .as("%d, %s", orientation, step)
                        .isGreaterThan(34);
            }
        }
        assertThat(rig.events).contains("sized 163x99").doesNotContain("sized 99x163");
    }

    @OnBothEngines
    void everySizeComesFromTheSourcesOwnDimensionsAndIsNeverZero(Engine engine) throws Exception {
        Rig rig = Rig.on(engine);
        Rendered sizes = rig.render(
                Pictures.jpeg(Pictures.landscape(1001, 667), false), fit(400), fit(199), fit(50), fit(400), fit(2000));
        assertThat(sizes.outputs())
                .map(output -> output.width() + "x" + output.height())
                .containsExactly("400x267", "199x133", "50x33", "400x267", "1001x667");
        assertThat(rig.picture(Pictures.jpeg(Pictures.landscape(3000, 3), false), "resize=100x100")
                        .size())
                .isEqualTo(new Size(100, 1));
        assertThat(rig.picture(Pictures.jpeg(Pictures.landscape(17, 17), false), "resize=1x1")
                        .size())
                .isEqualTo(new Size(1, 1));
    }

    @OnBothEngines
    void shrinkingOnLoadAndCascadingMatchImageMagicksLanczos(Engine engine, @TempDir Path folder) throws Exception {
        Picture smooth = Pictures.landscape(2207, 1507);
        byte[] file = Pictures.jpeg(
                Pictures.of(2207, 1507, (x, y) -> (x / 75 + y / 60) % 2 == 0 ? Pictures.at(smooth, x, y) : 0xff404040),
                false);
        Tools tools = new Tools(folder).put("in.jpg", file);
        for (Output output :
                Rig.on(engine).render(file, fit(360), fit(180), fit(50)).outputs()) {
            tools.run("convert in.jpg -filter Lanczos -resize " + output.width() + "x" + output.height()
                    + "! png24:out.png");
            assertThat(Pictures.psnr(Pictures.read(output.bytes()), Pictures.read(tools.get("out.png"))))
                    .isGreaterThan(40);
        }
    }

    @OnBothEngines
    void aJpegThatIsDenseWithDetailMatchesImageMagicksLanczosToo(Engine engine, @TempDir Path folder) throws Exception {
        Random random = new Random(1);
        byte[] file = Pictures.jpeg(
                Pictures.of(1200, 720, (x, y) -> 0xff000000 | 0x010101 * (40 + random.nextInt(176))), false);
        Tools tools = new Tools(folder).put("in.jpg", file);
        tools.run("convert in.jpg -filter Lanczos -resize 500x300 png24:out.png");
        assertThat(Pictures.psnr(Rig.on(engine).picture(file, "resize=500x300"), Pictures.read(tools.get("out.png"))))
                .isGreaterThan(40);
    }

    @OnBothEngines
    void patternsFinerThanTheOutputTurnGray(Engine engine) throws Exception {
        Rig rig = Rig.on(engine);
        for (double period : new double[] {2, 2.3, 3, 3.5, 5}) {
            Picture stripes = Pictures.of(
                    800,
                    400,
                    (x, y) -> 0xff000000 | 0x010101 * (int) Math.round(128 + 120 * Math.cos(2 * Math.PI * x / period)));
            for (byte[] file : List.of(Pictures.png(stripes), Pictures.jpeg(stripes, false))) {
                Picture middle = rig.picture(file, "resize=170x85").crop(5, 5, new Size(160, 75));
                assertThat(Pictures.difference(middle, Pictures.of(160, 75, (x, y) -> 0xff808080))
                                .getMax())
                        .as("a period of %s", period)
                        .isLessThan(6);
            }
        }
    }

    @OnBothEngines
    void aFinePatternInALargeJpegLeavesNoBands(Engine engine) throws Exception {
        byte[] file = Pictures.jpeg(
                Pictures.of(
                        1600,
                        600,
                        (x, y) ->
                                0xff000000 | 0x010101 * (int) Math.round(128 + 120 * Math.cos(2 * Math.PI * x / 2.3))),
                false);
        Picture middle = Rig.on(engine).picture(file, "resize=340x340").crop(5, 5, new Size(330, 100));
        assertThat(Pictures.difference(middle, Pictures.of(330, 100, (x, y) -> 0xff808080))
                        .getMax())
                .isLessThanOrEqualTo(5);
    }

    @OnBothEngines
    void hiddenColourLeavesNoFringe(Engine engine) throws Exception {
        byte[] disc =
                Pictures.png(Pictures.of(101, 80, (x, y) -> Math.hypot(x - 40, y - 40) < 30 ? 0xffe0a020 : 0x000000ff));
        for (String size : List.of("resize=37x37", "resize=250x250")) {
            int[] pixels = Rig.on(engine).picture(disc, size).argb();
            assertThat(IntStream.of(pixels).filter(pixel -> pixel >>> 24 > 8 && pixel >>> 24 < 250))
                    .isNotEmpty();
            assertThat(IntStream.of(pixels)
                            .filter(pixel -> pixel >>> 24 > 8)
                            .map(pixel -> pixel & 0xffffff)
                            .distinct())
                    .containsExactly(0xe0a020);
        }
    }

    private static Recipe fit(int side) {
        return Rig.recipe(Format.PNG, "resize=" + side + "x" + side + ",fit,enlarge=no");
    }

    private static Picture stored(Picture upright, int[] m) {
        int width = upright.width();
        int height = upright.height();
        double left = Math.max(0, -m[0] * width - m[2] * height);
        double top = Math.max(0, -m[1] * width - m[3] * height);
        BufferedImage image = new AffineTransformOp(
                        new AffineTransform(m[0], m[1], m[2], m[3], left, top), AffineTransformOp.TYPE_NEAREST_NEIGHBOR)
                .filter(upright.asImage(), null);
        return Pictures.of(image.getWidth(), image.getHeight(), image::getRGB);
    }
}
