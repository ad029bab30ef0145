package io.renderfarm.server.imaging;

import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.api.Engine;
import io.renderfarm.api.Format;
import io.renderfarm.server.imaging.format.jpeg.write.JpegWriter;
import io.renderfarm.server.imaging.picture.Picture;
import java.io.ByteArrayInputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Our own JPEG encoder, judged by libjpeg. */
class JpegWriterTest {
    private static Picture grainy(int width, int height) {
        Picture smooth = Pictures.landscape(width, height);
        Random random = new Random(height);
        return Pictures.of(width, height, (x, y) -> Pictures.at(smooth, x, y) + 0x010101 * random.nextInt(16));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 30, 75, 85, 89, 90, 100})
    void aQualityGivesTheSizeAndFidelityThatItDoesInLibjpeg(int quality, @TempDir Path folder) throws Exception {
        Picture picture = grainy(333, 250);
        Tools tools = new Tools(folder).put("in.bmp", Pictures.write(picture, "bmp"));
        tools.run("cjpeg -baseline -optimize -quality " + quality + " -sample " + (quality < 90 ? "2x2" : "1x1")
                + " -outfile theirs.jpg in.bmp");
        byte[] theirs = tools.get("theirs.jpg");
        byte[] ours = JpegWriter.write(picture, quality, false);
        assertThat(tools.put("ours.jpg", ours).run("djpeg -strict -outfile ours.ppm ours.jpg"))
                .isEmpty();
        assertThat((double) ours.length / theirs.length).isBetween(0.9, 1.03);
        assertThat(Pictures.psnr(Pictures.read(ours), picture))
                .isGreaterThan(Pictures.psnr(Pictures.read(theirs), picture) - 0.2);
    }

    @Test
    void noiseAndExtremesOfAnySizeSurviveTheBestQuality() throws Exception {
        for (int seed = 0; seed < 60; seed++) {
            Random random = new Random(seed);
            int levels = seed % 2 == 0 ? 256 : 2;
            Picture picture = Pictures.of(1 + random.nextInt(150), 1 + random.nextInt(150), (x, y) -> {
                int pixel = 255;
                for (int channel = 0; channel < 3; channel++) {
                    pixel = pixel << 8 | random.nextInt(levels) * (255 / (levels - 1));
                }
                return pixel;
            });
            assertThat(Pictures.psnr(Pictures.read(JpegWriter.write(picture, 100, false)), picture))
                    .as("seed %d", seed)
                    .isGreaterThan(47);
        }
    }

    @Test
    void aFlatPictureKeepsItsColour() throws Exception {
        for (int colour : new int[] {0xff000000, 0xffffffff, 0xffff0000, 0xff0000ff, 0xff336699}) {
            Picture flat = Pictures.of(37, 21, (x, y) -> colour);
            assertThat(Pictures.difference(Pictures.read(JpegWriter.write(flat, 85, false)), flat)
                            .getMax())
                    .isLessThan(3);
        }
    }

    @OnBothEngines
    void grayStaysOneChannel(Engine engine) throws Exception {
        Picture gray = Pictures.of(90, 60, (x, y) -> 0xff000000 | 0x010101 * (x + 2 * y));
        byte[] once = Rig.on(engine).bytes(Pictures.png(gray), Format.JPEG);
        for (byte[] file : List.of(once, Rig.on(engine).bytes(once, Format.JPEG))) {
            assertThat(ImageIO.read(new ByteArrayInputStream(file)).getRaster().getNumBands())
                    .isEqualTo(1);
            assertThat(Pictures.psnr(Pictures.read(file), gray)).isGreaterThan(45);
        }
    }

    /** With an odd side, halved chroma has a lone pixel at one end, and turning the picture must not move it. */
    @Test
    void aPhotoThatStaysInItsPlanesComesOutAsOneThatGoesThroughPixels() throws Exception {
        Rig rig = Rig.on(Engine.JAVA);
        byte[] stored = Pictures.jpeg(
                Pictures.of(402, 298, (x, y) -> (x / 20 + y / 28) % 2 == 0 ? 0xffc05040 : 0xff4070c0 + (x / 8) * 256),
                false);
        for (int orientation = 1; orientation <= 8; orientation++) {
            byte[] file = Pictures.withOrientation(stored, orientation);
            for (String resize : List.of("resize=101x75,fill", "resize=61x87,cover,northeast")) {
                Picture exact = rig.picture(file, resize);
                Picture throughPixels = Pictures.read(JpegWriter.write(exact, 85, false));
                assertThat(Pictures.psnr(Pictures.read(rig.bytes(file, Format.JPEG, resize)), exact))
                        .as("orientation %d, %s", orientation, resize)
                        .isGreaterThan(Pictures.psnr(throughPixels, exact) - 0.3);
            }
        }
    }
}
