package io.renderfarm.server.imaging;

import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.api.Engine;
import io.renderfarm.api.Format;
import io.renderfarm.api.wire.EncoderOption;
import io.renderfarm.server.imaging.format.gif.GifWriter;
import io.renderfarm.server.imaging.picture.Picture;
import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An output is no heavier than it needs to be, and loses nothing by that. */
class OutputWeightTest {
    private Tools tools;

    @BeforeEach
    void makeFolder(@TempDir Path folder) {
        tools = new Tools(folder);
    }

    @OnBothEngines
    void aTiffOrBmpHasOneChannelWhereThatHoldsItsColours(Engine engine) throws Exception {
        // Bits a sample, samples a pixel and photometric interpretation of the TIFF; then bits a pixel of the BMP.
        check(engine, Pictures.of(61, 40, (x, y) -> 0xff000000 | (4 * x + y / 4) * 0x010101), "8 1 1", "8");
        check(engine, Pictures.of(61, 40, (x, y) -> x > y ? -1 : 0xff000000), "(1 )?1 [01]", "1");
        check(engine, Pictures.of(61, 40, (x, y) -> x < y ? -1 : 0xff000000), "(1 )?1 [01]", "1");
        check(engine, Pictures.of(61, 40, (x, y) -> x > y ? 0xffff8000 : 0xff000080), "4 1 3", "1");
        check(engine, Pictures.of(61, 40, (x, y) -> 0xff000000 | x / 8 * 0x1f0307), "4 1 3", "4");
        check(engine, Pictures.of(61, 40, (x, y) -> 0xff000000 | x * 0x040201 + y / 10 * 0x1000), "8 1 3", "8");
        check(engine, Pictures.of(61, 40, (x, y) -> (6 * y + 9) << 24 | 4 * x * 0x010101), "8 8 2 1", "8");
        check(engine, Pictures.landscape(61, 40), "8 8 8 3 2", "24");
    }

    @OnBothEngines
    void aTiffOfAPhotoIsAsSmallAsLibtiffMakesItAndLosesNothing(Engine engine) throws Exception {
        for (Picture picture : List.of(Pictures.landscape(400, 300), Pictures.translucent(400, 300))) {
            byte[] ours = Rig.on(engine).bytes(Pictures.png(picture), Format.TIFF);
            tools.put("in.png", Pictures.png(picture)).run("vips tiffsave in.png theirs.tif --compression lzw");
            assertThat(ours.length).isLessThan(tools.get("theirs.tif").length * 11 / 10);
            assertThat(Pictures.difference(tools.frames(ours, "tif").get(0), picture)
                            .getMax())
                    .isZero();
        }
    }

    @Test
    void losslessWebpStaysLosslessUnlessAQualityIsGiven() throws Exception {
        Rig rig = Rig.on(Engine.VIPS);
        Picture picture = TestFiles.photo(61, 40);
        tools.put("in.png", Pictures.png(picture)).put("next.png", Pictures.png(Pictures.landscape(61, 40)));
        tools.run("cwebp -lossless in.png -o lossless.webp");
        tools.run("cwebp in.png -o lossy.webp");
        tools.run("img2webp -lossless in.png next.png -o moving.webp");
        assertThat(tools.frames(rig.bytes(tools.get("lossless.webp"), null), "webp")
                        .get(0)
                        .argb())
                .isEqualTo(picture.argb());
        assertThat(kinds(rig.bytes(tools.get("lossless.webp"), null, "resize=30")))
                .containsExactly("Lossless");
        assertThat(kinds(rig.bytes(tools.get("moving.webp"), null))).containsExactly("Lossless", "Lossless");
        assertThat(kinds(rig.render(tools.get("lossless.webp"), Rig.recipe(null).with(EncoderOption.QUALITY, 80))
                        .outputs()
                        .get(0)
                        .bytes()))
                .containsExactly("Lossy");
        assertThat(kinds(rig.bytes(tools.get("lossy.webp"), null))).containsExactly("Lossy");
        assertThat(kinds(rig.bytes(tools.get("in.png"), Format.WEBP))).containsExactly("Lossy");
    }

    @Test
    void anAnimatedGifIsWithinAQuarterOfGifsiclesSize() throws Exception {
        Rig rig = Rig.on(Engine.JAVA);
        for (String film : List.of("testsrc=240x180:10", "testsrc2=240x180:10", "mandelbrot=160x120:10")) {
            tools.run("ffmpeg -y -f lavfi -t 1.2 -i " + film
                    + " -vf split[a][b];[a]palettegen=64[p];[b][p]paletteuse=dither=none in.gif");
            byte[] source = tools.get("in.gif");
            tools.run("gifsicle -O3 in.gif -o same.gif");
            tools.run("gifsicle -O3 --resize-width 100 in.gif -o small.gif");
            byte[] same = rig.bytes(source, null);
            byte[] small = rig.bytes(source, null, "resize=100x");
            assertThat(same.length).as(film).isLessThan(tools.get("same.gif").length * 5 / 4);
            assertThat(small.length).as("%s, resized", film).isLessThan(tools.get("small.gif").length * 5 / 4);

            tools.run("convert in.gif -coalesce -delete 0--2 -filter lanczos -resize 100x75! -strip png24:last.png");
            assertThat(tools.frames(same, "gif").get(11).argb())
                    .isEqualTo(tools.frames(source, "gif").get(11).argb());
            assertThat(Pictures.psnr(tools.frames(small, "gif").get(11), Pictures.read(tools.get("last.png"))))
                    .as(film)
                    .isGreaterThan(25);
        }
    }

    @Test
    void aGifsFramesComeBackExactlyWhateverChangesBetweenThem() throws Exception {
        Random random = new Random(11);
        List<Picture> patches = new ArrayList<>(List.of(Pictures.of(90, 70, (x, y) -> x < 9 ? 0 : -1)));
        for (int i = 0; i < 20; i++) {
            Picture last = patches.get(i);
            int colours = 1 + random.nextInt(60);
            int tint = 0xff000000 | random.nextInt(4) << 22;
            int left = random.nextInt(80);
            int hole = random.nextInt(140);
            patches.add(Pictures.of(90, 70, (x, y) -> {
                boolean drawn = x >= left && y < 50 && random.nextBoolean();
                return y == hole && x > left ? 0 : drawn ? tint | 4 * random.nextInt(colours) : Pictures.at(last, x, y);
            }));
        }
        // Every pixel changes, so the tables are full and have no transparent index.
        List<Picture> cycling = IntStream.range(0, 3)
                .mapToObj(i -> Pictures.of(90, 70, (x, y) -> 0xff000000 | i << 20 | (x * y + i) % 256))
                .toList();
        for (List<Picture> frames : List.of(patches, cycling)) {
            ByteArrayOutputStream file = new ByteArrayOutputStream();
            GifWriter gif = new GifWriter(file, 0);
            for (Picture frame : frames) {
                gif.add(frame, 100);
            }
            gif.finish();
            List<Picture> shown = tools.frames(file.toByteArray(), "gif");
            for (int i = 0; i < frames.size(); i++) {
                assertThat(Pictures.difference(shown.get(i), frames.get(i)).getMax())
                        .as("frame %d", i)
                        .isZero();
            }
        }
    }

    private void check(Engine engine, Picture picture, String tiff, String bmp) throws Exception {
        Rig rig = Rig.on(engine);
        tools.put("out.tif", rig.bytes(Pictures.png(picture), Format.TIFF))
                .put("out.bmp", rig.bytes(Pictures.png(picture), Format.BMP));
        assertThat(tools.run(
                                "exiftool -n -T -BitsPerSample -SamplesPerPixel -PhotometricInterpretation -BitDepth out.tif out.bmp")
                        .replaceAll("[-\\s]+", " ")
                        .strip())
                .matches(tiff + " " + bmp);
        assertThat(tools.frames(tools.get("out.tif"), "tif").get(0).argb()).isEqualTo(picture.argb());
        assertThat(Pictures.difference(tools.frames(tools.get("out.bmp"), "bmp").get(0), picture)
                        .getMax())
                .isLessThan(1);
        assertThat(rig.picture(tools.get("out.tif")).argb())
                .isEqualTo(rig.picture(Pictures.png(picture)).argb());
    }

    private List<String> kinds(byte[] webp) throws Exception {
        return tools.put("out.webp", webp)
                .run("webpinfo out.webp")
                .lines()
                .filter(line -> line.contains("Format:"))
                .map(line -> line.strip().split(" ", -1)[1])
                .toList();
    }
}
