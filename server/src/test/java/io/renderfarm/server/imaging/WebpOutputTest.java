package io.renderfarm.server.imaging;

import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.api.Engine;
import io.renderfarm.api.Format;
import io.renderfarm.api.wire.EncoderOption;
import io.renderfarm.api.wire.Recipe;
import io.renderfarm.server.imaging.picture.Picture;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A JPEG becomes lossy WebP without passing through RGB. The result must be what libvips makes through RGB. */
class WebpOutputTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"333,251,80,4", "64,1,50,0", "1,371,89,6", "200,150,95,4"})
    void itIsAsSmallAndAsTrueAsLibvipsMakesIt(int width, int height, int quality, int effort) throws Exception {
        byte[] photo = Pictures.jpeg(Pictures.landscape(width, height), false);
        Recipe recipe =
                Rig.recipe(Format.WEBP).with(EncoderOption.QUALITY, quality).with(EncoderOption.EFFORT, effort);
        byte[] ours = Rig.on(Engine.VIPS).render(photo, recipe).outputs().get(0).bytes();
        Tools tools = new Tools(folder).put("in.jpg", photo);
        tools.run("vips webpsave in.jpg theirs.webp --strip --Q " + quality + " --effort " + effort);
        byte[] theirs = tools.get("theirs.webp");

        Picture source = Pictures.read(photo);
        assertThat(ours.length).isLessThan(theirs.length * 11 / 10);
        assertThat(Pictures.psnr(tools.frames(ours, "webp").get(0), source))
                .isGreaterThan(Pictures.psnr(tools.frames(theirs, "webp").get(0), source) - 1);
    }

    @Test
    void blackWhiteAndPureColoursKeepTheirLevels() throws Exception {
        Rig rig = Rig.on(Engine.VIPS);
        for (int colour : new int[] {0xff000000, 0xffffffff, 0xff808080, 0xffff0000, 0xff0000ff, 0xff336699}) {
            Picture flat = Pictures.of(37, 21, (x, y) -> colour);
            // Our own JPEG of a gray picture has no chroma at all.
            byte[] webp = rig.bytes(rig.bytes(Pictures.png(flat), Format.JPEG), Format.WEBP);
            assertThat(Pictures.difference(
                                    new Tools(folder).frames(webp, "webp").get(0), flat)
                            .getMax())
                    .as("%08x", colour)
                    .isLessThan(5);
        }
    }
}
