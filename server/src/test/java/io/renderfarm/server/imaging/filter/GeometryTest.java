package io.renderfarm.server.imaging.filter;

import static io.renderfarm.server.imaging.filter.Samples.apply;
import static io.renderfarm.server.imaging.filter.Samples.assertClose;
import static io.renderfarm.server.imaging.filter.Samples.at;
import static io.renderfarm.server.imaging.filter.Samples.catalogue;
import static io.renderfarm.server.imaging.filter.Samples.drawn;
import static io.renderfarm.server.imaging.filter.Samples.noise;
import static io.renderfarm.server.imaging.filter.Samples.pictureOf;
import static io.renderfarm.server.imaging.filter.Samples.plain;
import static io.renderfarm.server.imaging.filter.Samples.run;
import static io.renderfarm.server.imaging.filter.Samples.vips;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.renderfarm.api.Filter;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.ScalingStep;
import io.renderfarm.server.imaging.picture.Size;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.Rectangle;
import java.awt.RenderingHints;
import java.awt.geom.AffineTransform;
import java.awt.geom.RoundRectangle2D;
import java.awt.image.BufferedImage;
import java.awt.image.CropImageFilter;
import java.awt.image.FilteredImageSource;
import java.awt.image.PixelGrabber;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GeometryTest {
    private final Picture photo = noise(61, 40, true);

    @TempDir
    Path folder;

    private static ScalingStep.Plan plan(String filter, int width, int height) throws RenderException {
        return ((ScalingStep) catalogue().compile(List.of(Filter.parse(filter))).get(0)).plan(new Size(width, height));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            resize=800x600                  | 4000  | 3000  | 800x600 | 0   | 0   | 800x600
            resize=800                      | 3000  | 4000  | 600x800 | 0   | 0   | 600x800
            resize=100x                     | 40    | 30    | 100x75  | 0   | 0   | 100x75
            resize=x100                     | 300   | 200   | 150x100 | 0   | 0   | 150x100
            resize=5x5                      | 10    | 5     | 5x3     | 0   | 0   | 5x3
            resize=100                      | 10000 | 1     | 100x1   | 0   | 0   | 100x1
            resize=1%                       | 30    | 1000  | 1x10    | 0   | 0   | 1x10
            resize=800x800,fit,enlarge=no   | 640   | 480   | 640x480 | 0   | 0   | 640x480
            resize=100x100,cover            | 400   | 200   | 200x100 | 50  | 0   | 100x100
            resize=100x100,cover,east       | 400   | 200   | 200x100 | 100 | 0   | 100x100
            resize=100x100,COVER,bottom     | 200   | 600   | 100x300 | 0   | 200 | 100x100
            resize=300x300,cover,enlarge=no | 400   | 200   | 400x200 | 50  | 0   | 300x200
            resize=30x70,fill               | 400   | 200   | 30x70   | 0   | 0   | 30x70
            crop=16:9                       | 1600  | 1600  | 1600x1600 | 0 | 350 | 1600x900
            crop=1:1,east                   | 300   | 200   | 300x200 | 100 | 0   | 200x200
            crop=1000:1                     | 10    | 10    | 10x10   | 0   | 4   | 10x1
            """)
    void sizesFollowFromTheSourceAndAreNeverZero(
            String filter, int width, int height, String scaled, int x, int y, String kept) throws Exception {
        ScalingStep.Plan plan = plan(filter, width, height);
        assertThat(List.of(
                        plan.scaled().toString(),
                        plan.x(),
                        plan.y(),
                        plan.kept().toString()))
                .containsExactly(scaled, x, y, kept);
    }

    @Test
    void fittedSizesRoundAsLibvipsDoes() throws Exception {
        Random random = new Random(1);
        for (int i = 0; i < 12; i++) {
            int width = 50 + random.nextInt(400);
            int height = 50 + random.nextInt(400);
            int box = 20 + random.nextInt(100);
            Size expected = vips(folder, "thumbnail IN OUT " + box, plain(width, height, 0xff336699))
                    .size();
            assertThat(plan("resize=" + box, width, height).kept())
                    .as("%dx%d in %d", width, height, box)
                    .isEqualTo(expected);
        }
    }

    @Test
    void resizePadsToTheWholeBox() throws Exception {
        Picture padded = apply("resize=40x40,pad,south,background=blue", plain(80, 20, 0xffff0000));
        assertClose(padded, drawn(40, 40, (x, y) -> y < 30 ? 0xff0000ff : 0xffff0000), 0);
    }

    @Test
    void cropMatchesCropImageFilter() throws Exception {
        int[] expected = new int[20 * 11];
        new PixelGrabber(
                        new FilteredImageSource(photo.asImage().getSource(), new CropImageFilter(7, 29, 20, 11)),
                        0,
                        0,
                        20,
                        11,
                        expected,
                        0,
                        20)
                .grabPixels();
        assertThat(apply("crop=7,29,20,11", photo).argb()).isEqualTo(expected);
    }

    @Test
    void aCropOutsideThePictureIsRefused() {
        assertThatThrownBy(() -> apply("crop=7,30,20,11", photo))
                .hasMessage("crop of 20x11 at 7,30 reaches outside the 61x40 picture");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            flip               | flip IN OUT vertical
            flop               | flip IN OUT horizontal
            rotate=90          | rot IN OUT d90
            rotate=180         | rot IN OUT d180
            rotate=-90         | rot IN OUT d270
            rotate=720         | copy IN OUT
            pad=1,2,3,4,red    | embed IN OUT 4 1 67 44 --background 255_0_0_255
            pad=10%,5          | embed IN OUT 5 4 71 48 --background 0_0_0_0
            """)
    void exactMovesMatchLibvips(String filter, String command) throws Exception {
        assertClose(apply(filter, photo), vips(folder, command, photo), 0);
    }

    @ParameterizedTest
    @CsvSource({"30, 73, 65", "-100.5, 50, 67"})
    void anyAngleMatchesJava2d(double degrees, int width, int height) throws Exception {
        BufferedImage expected = new BufferedImage(width, height, BufferedImage.TYPE_INT_ARGB_PRE);
        Graphics2D graphics = expected.createGraphics();
        graphics.setRenderingHint(RenderingHints.KEY_INTERPOLATION, RenderingHints.VALUE_INTERPOLATION_BILINEAR);
        graphics.translate(width / 2.0, height / 2.0);
        graphics.rotate(Math.toRadians(degrees));
        graphics.translate(-65 / 2.0, -44 / 2.0);
        graphics.drawImage(apply("pad=2", photo).asImage(), 0, 0, null);
        assertClose(apply("rotate=" + degrees, photo), pictureOf(expected), 4);
    }

    @Test
    void rotationFillsTheCornersAndLeavesNoFringe() throws Exception {
        Picture white = plain(30, 20, -1);
        assertThat(Arrays.stream(apply("rotate=25", white).argb())
                        .filter(pixel -> pixel >>> 24 != 0)
                        .map(pixel -> pixel & 0xffffff)
                        .distinct())
                .containsExactly(0xffffff);
        Picture filled = apply("rotate=25,red", white);
        assertThat(at(filled, 0, 0)).isEqualTo(0xffff0000);
        assertThat(filled.hasAlpha()).isFalse();
    }

    @Test
    void trimFindsWhatLibvipsFinds() throws Exception {
        Picture framed = drawn(
                50, 40, (x, y) -> x >= 9 && x < 30 && y >= 5 && y < 33 ? 0xff000000 | (x << 16) | y : -1 - (x + y) % 5);
        vips(folder, "copy IN OUT", framed);
        String found = run(folder, "vips", "find_trim", "IN.png").strip().replace('\n', ',');
        assertClose(apply("trim", framed), apply("crop=" + found, framed), 0);
        assertThat(apply("trim=0", framed).size()).isEqualTo(framed.size());
    }

    @Test
    void trimIgnoresHiddenColoursAndKeepsABlankPicture() throws Exception {
        Picture sticker = drawn(20, 20, (x, y) -> x == 3 && y > 16 ? 0xff000000 : x * 0x0a0b0c);
        assertThat(apply("trim", sticker).size()).isEqualTo(new Size(1, 3));
        assertThat(apply("trim", plain(5, 4, -1)).size()).isEqualTo(new Size(5, 4));
    }

    @ParameterizedTest
    @CsvSource({"12, 24", "50%, 40", "999, 40"})
    void roundedCornersMatchJava2d(String radius, int diameter) throws Exception {
        Surface expected = new Surface(new Rectangle(61, 40));
        expected.fill(
                new RoundRectangle2D.Double(0, 0, 61, 40, diameter, diameter), Color.ORANGE, new AffineTransform());
        assertClose(apply("rounded=" + radius, plain(61, 40, Color.ORANGE.getRGB())), expected.picture(), 32);
    }
}
