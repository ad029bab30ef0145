package io.renderfarm.server.imaging;

import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.api.Engine;
import io.renderfarm.api.Format;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.Size;
import io.renderfarm.testkit.SharedFiles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The gravity {@code smart}, on pictures whose subject was put in a known place. */
class SmartGravityTest {
    private static final int GREEN = 0xff20c040;

    /** A green disc on a dull gradient. */
    private static Picture disc(int width, int height, int atX, int atY) {
        return Pictures.of(
                width,
                height,
                (x, y) -> Math.hypot(x - atX, y - atY) < 20 ? GREEN : 0xff607080 + (x + y) / 20 * 0x010101);
    }

    private static long green(Picture picture) {
        return Arrays.stream(picture.argb()).filter(pixel -> pixel == GREEN).count();
    }

    @OnBothEngines
    void theWholeSubjectIsKeptWhereverItIs(Engine engine) throws Exception {
        Rig rig = Rig.on(engine);
        for (int at = 25; at < 400; at += 70) {
            for (Picture source : List.of(disc(400, 100, at, 40), disc(100, 400, 60, at))) {
                for (String filter : List.of("resize=100x100,cover,smart", "crop=1:1,smart")) {
                    Picture cut = rig.picture(Pictures.png(source), filter);
                    assertThat(cut.size()).isEqualTo(new Size(100, 100));
                    assertThat(green(cut)).as("%s at %d", filter, at).isEqualTo(green(source));
                }
            }
        }
    }

    @Test
    void itsSizesAreThoseOfAnyGravityAndABlankPictureIsCutInTheMiddle() throws Exception {
        Rig rig = Rig.on(Engine.JAVA);
        for (Size size : List.of(new Size(1, 1), new Size(3000, 2), new Size(2, 301), new Size(90, 70))) {
            byte[] source = Pictures.png(Pictures.landscape(size.width(), size.height()));
            for (String filter : List.of("resize=40x9,cover,%s", "resize=200x20,cover,%s,no", "crop=2:1,%s")) {
                assertThat(rig.picture(source, filter.formatted("smart")).size())
                        .isEqualTo(
                                rig.picture(source, filter.formatted("north")).size());
            }
        }
        byte[] faint = Pictures.png(Pictures.of(301, 100, (x, y) -> x == 130 ? 0xff808081 : 0xff808080));
        int[] cut = rig.picture(faint, "crop=1:1,smart").argb();
        assertThat(cut).isEqualTo(rig.picture(faint, "crop=1:1").argb());
        assertThat(rig.refusal(faint, Rig.recipe(Format.PNG, "resize=9x9,pad,smart")))
                .hasMessageContaining("smart needs the mode cover");
    }

    @Test
    void bothEnginesKeepTheSamePartOfAPortraitWithTheFaceInIt(@TempDir Path folder) throws Exception {
        Tools tools =
                new Tools(folder).put("in.tif", Files.readAllBytes(SharedFiles.at("corpus/tiff/hopper_bigtiff.tif")));
        tools.run("convert in.tif -background #506070 -gravity east -extent 500x128 wide.tif");
        String filter = "resize=64x128,cover,smart";
        Picture java = Rig.on(Engine.JAVA).picture(tools.get("wide.tif"), filter);
        assertThat(Rig.on(Engine.VIPS).picture(tools.get("wide.tif"), filter).argb())
                .isEqualTo(java.argb());
        // The portrait's face is in its middle, from x 40 to 90.
        Picture portrait = Rig.on(Engine.JAVA).picture(tools.get("in.tif"));
        assertThat(IntStream.rangeClosed(26, 40))
                .anyMatch(x -> Arrays.equals(portrait.crop(x, 0, java.size()).argb(), java.argb()));
    }

    @Test
    void everyFrameOfAnAnimationIsCutInTheSamePlace(@TempDir Path folder) throws Exception {
        Tools tools = new Tools(folder)
                .put("1.png", Pictures.png(disc(400, 100, 50, 50)))
                .put("2.png", Pictures.png(disc(400, 100, 350, 50)));
        tools.run("convert 1.png 2.png in.gif");
        List<Picture> frames =
                tools.frames(Rig.on(Engine.JAVA).bytes(tools.get("in.gif"), Format.GIF, "crop=1:1,smart"), "gif");
        assertThat(green(frames.get(0))).isPositive();
        assertThat(green(frames.get(1))).isZero();
    }
}
