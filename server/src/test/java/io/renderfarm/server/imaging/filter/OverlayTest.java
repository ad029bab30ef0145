package io.renderfarm.server.imaging.filter;

import static io.renderfarm.server.imaging.filter.Samples.apply;
import static io.renderfarm.server.imaging.filter.Samples.assertClose;
import static io.renderfarm.server.imaging.filter.Samples.at;
import static io.renderfarm.server.imaging.filter.Samples.catalogue;
import static io.renderfarm.server.imaging.filter.Samples.drawn;
import static io.renderfarm.server.imaging.filter.Samples.inked;
import static io.renderfarm.server.imaging.filter.Samples.noise;
import static io.renderfarm.server.imaging.filter.Samples.pictureOf;
import static io.renderfarm.server.imaging.filter.Samples.plain;
import static io.renderfarm.server.imaging.filter.Samples.vips;
import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.api.Filter;
import io.renderfarm.api.wire.Asset;
import io.renderfarm.server.imaging.picture.Picture;
import java.awt.AlphaComposite;
import java.awt.Graphics2D;
import java.awt.Rectangle;
import java.awt.image.BufferedImage;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class OverlayTest {
    private static final int RED = 0xffff0000;

    private final FakeContext context = new FakeContext();
    private final Picture page = plain(200, 100, -1);

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void matchesAlphaComposite(boolean alphaBeneath) throws Exception {
        Picture beneath = noise(60, 40, alphaBeneath);
        context.pictures.put("mark.png", noise(20, 10, true));
        BufferedImage expected = drawn(60, 40, (x, y) -> at(beneath, x, y)).asImage();
        Graphics2D graphics = expected.createGraphics();
        graphics.setComposite(AlphaComposite.SrcOver.derive(0.6f));
        graphics.drawImage(context.picture("mark.png").asImage(), 37, 27, null);
        assertClose(apply("overlay=mark.png,margin=3,opacity=0.6", beneath, context), pictureOf(expected), 2);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            northwest                  | 0   | 0  | 20  | 10
            centre                     | 90  | 45 | 20  | 10
            top-right,margin=10%       | 170 | 10 | 20  | 10
            south,size=25%             | 75  | 75 | 50  | 25
            west,margin=5,size=40      | 5   | 40 | 40  | 20
            centre,margin=10,size=500  | 20  | 10 | 160 | 80
            southeast,margin=5000      | 147 | 57 | 20  | 10
            """)
    void isPlacedByGravityMarginAndSize(String arguments, int x, int y, int width, int height) throws Exception {
        context.pictures.put("mark.png", plain(20, 10, RED));
        assertThat(inked(apply("overlay=mark.png," + arguments, page, context), -1))
                .isEqualTo(new Rectangle(x, y, width, height));
    }

    @Test
    void tilesCoverThePictureWithTheMarginAsTheGap() throws Exception {
        context.pictures.put("mark.png", plain(20, 10, RED));
        Picture expected =
                drawn(200, 100, (x, y) -> Math.floorMod(x - 90, 27) < 20 && Math.floorMod(y - 45, 17) < 10 ? RED : -1);
        assertClose(apply("overlay=mark.png,centre,margin=7,tile=yes", page, context), expected, 0);
    }

    @Test
    void declaresItsFile() throws Exception {
        assertThat(catalogue()
                        .compile(List.of(Filter.parse("overlay=\"a, b.png\"")))
                        .get(0)
                        .assets())
                .containsExactly(new Asset("a, b.png", true));
    }

    /** Soft light is left to the next test: libvips has the formula of PDF 1.4, which differs. */
    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "SOFT_LIGHT")
    void blendModesMatchLibvips(Blend blend, @TempDir Path folder) throws Exception {
        Picture beneath = noise(30, 21, false);
        Picture top = drawn(30, 21, (x, y) -> at(beneath, 29 - x, 20 - y));
        context.pictures.put("top.png", top);
        String name = blend.name().toLowerCase(Locale.ROOT).replace('_', '-');
        Picture expected = vips(
                folder, "composite2 IN IN2 OUT " + name.replace("normal", "over") + " --premultiplied", beneath, top);
        assertClose(apply("overlay=top.png,blend=" + name, beneath, context), expected, 1);
    }

    @Test
    void softLightFollowsTheSpecificationAndNoModeActsOnNothing() throws Exception {
        context.pictures.put("top.png", drawn(2, 1, (x, y) -> x == 0 ? 0xff000000 : -1));
        // Black squares a level of 0.4, and white takes its root.
        assertThat(apply("overlay=top.png,blend=soft-light", plain(2, 1, 0xff666666), context)
                        .argb())
                .containsExactly(0xff292929, 0xffa1a1a1);
        assertClose(apply("overlay=top.png,blend=multiply", plain(2, 1, 0), context), context.picture("top.png"), 0);
    }
}
