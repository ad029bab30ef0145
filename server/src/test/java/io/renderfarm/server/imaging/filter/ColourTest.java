package io.renderfarm.server.imaging.filter;

import static io.renderfarm.server.imaging.filter.Samples.apply;
import static io.renderfarm.server.imaging.filter.Samples.assertClose;
import static io.renderfarm.server.imaging.filter.Samples.at;
import static io.renderfarm.server.imaging.filter.Samples.drawn;
import static io.renderfarm.server.imaging.filter.Samples.noise;
import static io.renderfarm.server.imaging.filter.Samples.pictureOf;
import static io.renderfarm.server.imaging.filter.Samples.plain;
import static io.renderfarm.server.imaging.filter.Samples.run;
import static io.renderfarm.server.imaging.filter.Samples.vips;
import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.api.plugin.Operation;
import io.renderfarm.server.imaging.picture.Picture;
import java.awt.Color;
import java.awt.image.BufferedImage;
import java.awt.image.RGBImageFilter;
import java.awt.image.RescaleOp;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ColourTest {
    private final Picture photo = noise(67, 45, false);
    private final Picture translucent = noise(67, 45, true);

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            invert         | invert IN OUT                          | 0
            gamma=2.2      | gamma IN OUT --exponent 2.2            | 1
            gamma=0.5      | gamma IN OUT --exponent 0.5            | 1
            brightness=1.3 | linear IN OUT 1.3 0.5 --uchar          | 1
            contrast=1.5   | linear --uchar -- IN OUT 1.5 -63.25    | 1
            """)
    void levelsMatchLibvips(String filter, String command, int tolerance) throws Exception {
        assertClose(apply(filter, photo), vips(folder, command, photo), tolerance);
    }

    @Test
    void grayscaleMatchesLibvipsRemovingChromaInLab() throws Exception {
        vips(folder, "copy IN OUT", photo);
        run(folder, "vips", "colourspace", "IN.png", "lab.v", "lab");
        run(folder, "vips", "linear", "lab.v", "gray.v", "1 0 0", "0");
        assertClose(apply("grayscale", photo), vips(folder, "colourspace gray.v OUT srgb"), 1);
    }

    /** The numbers for sepia and saturation are those of the W3C's Filter Effects. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            sepia                                  | 0.393 0.769 0.189 0.349 0.686 0.168 0.272 0.534 0.131
            saturation=2                           | 1.787 -0.715 -0.072 -0.213 1.285 -0.072 -0.213 -0.715 1.928
            matrix=0,0.5,1,-1,2,0,0.25,0.25,0.125  | 0 0.5 1 -1 2 0 0.25 0.25 0.125
            """)
    void mixesMatchLibvips(String filter, String matrix) throws Exception {
        Files.writeString(folder.resolve("m.mat"), "3 3\n" + matrix.replaceAll("(\\S+ \\S+ \\S+) ?", "$1\n"));
        assertClose(apply(filter, photo), vips(folder, "recomb IN OUT m.mat", photo), 1);
    }

    @Test
    void widerMatricesAddLevelsAndReachAlpha() throws Exception {
        Picture pixel = plain(1, 1, 0xff102030);
        assertThat(apply("matrix=1 0 0 5; 0 1 0 -40; 1 1 1 0", pixel).argb()).containsExactly(0xff150060);
        assertThat(apply("matrix=0,0,0,0,1, 0,0,0,0,2, 0,0,0,1,0, 0,0,1,0,0", pixel)
                        .argb())
                .containsExactly(0x300102ff);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "grayscale",
                "sepia",
                "invert",
                "brightness=2",
                "contrast=2",
                "saturation=0",
                "gamma=2",
                "normalize",
                "threshold",
                "sharpen",
                "kernel=0,-1,0,-1,5,-1,0,-1,0"
            })
    void alphaIsKept(String filter) throws Exception {
        assertThat(Arrays.stream(apply(filter, translucent).argb())
                        .map(pixel -> pixel >>> 24)
                        .toArray())
                .isEqualTo(Arrays.stream(translucent.argb())
                        .map(pixel -> pixel >>> 24)
                        .toArray());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "grayscale",
                "brightness=1",
                "contrast=1",
                "gamma=1",
                "saturation=3",
                "sepia=0",
                "opacity=1",
                "blur=0",
                "normalize=0"
            })
    void everyGrayKeepsItsLevel(String filter) throws Exception {
        Picture ramp = drawn(256, 1, (x, y) -> 0xff000000 | (x * 0x10101));
        assertClose(apply(filter, ramp), ramp, 0);
    }

    @Test
    void thresholdMatchesLibvips() throws Exception {
        Picture gray = vips(folder, "colourspace IN OUT b-w", photo);
        assertClose(apply("threshold=100", gray), vips(folder, "relational_const IN OUT moreeq 100", gray), 0);
        assertThat(apply("threshold", drawn(2, 1, (x, y) -> x == 0 ? 0xff0000ff : 0xff00ff00))
                        .argb())
                .containsExactly(0xff000000, -1);
    }

    @Test
    void normalizeMatchesLibvipsOnAFlatPicture() throws Exception {
        Picture flat = drawn(80, 3, (x, y) -> 0xff000000 | ((70 + x) * 0x10101));
        assertClose(apply("normalize=0", flat), vips(folder, "scale IN OUT", flat), 1);
    }

    @Test
    void normalizePassesOverOutliersAndHiddenPixels() throws Exception {
        Picture picture =
                drawn(200, 2, (x, y) -> y == 1 ? 0x00ffffff : x == 0 ? 0xff000000 : x < 100 ? 0xff505050 : 0xffa0a0a0);
        Picture stretched = apply("normalize", picture);
        assertThat(List.of(at(stretched, 1, 0), at(stretched, 199, 0))).containsExactly(0xff000000, -1);
        assertClose(apply("normalize", plain(3, 3, 0xff808080)), plain(3, 3, 0xff808080), 0);
    }

    @Test
    void opacityMatchesRescaleOp() throws Exception {
        BufferedImage expected =
                new RescaleOp(new float[] {1, 1, 1, 0.4f}, new float[4], null).filter(translucent.asImage(), null);
        assertClose(apply("opacity=0.4", translucent), pictureOf(expected), 1);
    }

    @Test
    void colourKeyMatchesAnRgbImageFilter() throws Exception {
        RGBImageFilter key = new RGBImageFilter() {
            @Override
            public int filterRGB(int x, int y, int rgb) {
                Color colour = new Color(rgb);
                return colour.getRed() <= 90 && colour.getGreen() >= 165 && colour.getBlue() <= 90 ? 0 : rgb;
            }
        };
        assertClose(
                apply("colour-key=lime,90", photo), pictureOf(Operation.of(key).apply(photo.asImage())), 0);
        Picture feathered = apply("colour-key=black,1,3", drawn(6, 1, (x, y) -> 0xff000000 | x));
        assertThat(Arrays.stream(feathered.argb()).map(pixel -> pixel >>> 24)).containsExactly(0, 0, 64, 128, 191, 255);
    }

    @Test
    void flattenMatchesLibvips() throws Exception {
        Picture flat = apply("flatten=#f80", translucent);
        assertThat(flat.hasAlpha()).isFalse();
        assertClose(flat, vips(folder, "flatten IN OUT --background 255_136_0", translucent), 1);
    }
}
