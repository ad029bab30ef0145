package io.renderfarm.server.imaging;

import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.api.Engine;
import io.renderfarm.api.Format;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.format.Parsers;
import io.renderfarm.server.imaging.format.jpeg.JpegFile;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.Size;
import io.renderfarm.testkit.SharedFiles;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Our own JPEG decoder against libjpeg, which is the decoder that a file goes to when ours declines it. */
class JpegReaderTest {
    private static final List<String> CODINGS =
            List.of("", " -optimize -restart 1", " -restart 3B", " -progressive", " -progressive -restart 5B");

    @TempDir
    Path folder;

    /** Grainy and with edges, but with no colour so strong that it would be clipped. */
    private static Picture photo(int width, int height) {
        Picture smooth = Pictures.landscape(width, height);
        Random random = new Random(width);
        return Pictures.of(width, height, (x, y) -> {
            int colour = (x / 23 + y / 17) % 3 == 0 ? 0x306090 : Pictures.at(smooth, x, y);
            return 0xff000000 | ((colour >> 1 & 0x7f7f7f) + 0x010101 * (48 + random.nextInt(32)));
        });
    }

    private byte[] cjpeg(Picture picture, String options) throws Exception {
        Tools tools = new Tools(folder).put("in.bmp", Pictures.write(picture, "bmp"));
        tools.run("cjpeg -quality 92 " + options + " -outfile out.jpg in.bmp");
        return tools.get("out.jpg");
    }

    private static void assertAlike(byte[] file, Size size, double decibels, String what) throws Exception {
        assertThat(Pictures.psnr(Decodings.byOwn(file, size), Decodings.byEngine(file, size)))
                .as("%s at %s", what, size)
                .isGreaterThan(decibels);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "1x1",
                "1x2",
                "1x3",
                "1x4",
                "2x1",
                "2x2",
                "2x3",
                "2x4",
                "3x1",
                "3x2",
                "4x1",
                "4x2",
                "2x2,2x1,1x2",
                "1x1,2x2,2x2",
                "1x2,1x2,1x2",
                "1x1 -grayscale",
                "2x2 -grayscale"
            })
    void everySamplingAndCodingGivesLibjpegsPixels(String sampling) throws Exception {
        Random random = new Random(sampling.hashCode());
        for (String coding : CODINGS) {
            Picture picture = photo(5 + random.nextInt(120), 5 + random.nextInt(120));
            byte[] file = cjpeg(picture, "-sample " + sampling + coding);
            assertAlike(file, picture.size(), 45, sampling + coding);
            assertAlike(file, new Size(1 + random.nextInt(150), 1 + random.nextInt(150)), 45, sampling + coding);
        }
    }

    @Test
    void picturesOfAFewPixelsDoToo() throws Exception {
        for (Size size : List.of(new Size(1, 1), new Size(1, 40), new Size(40, 1), new Size(8, 8), new Size(17, 16))) {
            for (boolean progressive : new boolean[] {false, true}) {
                byte[] file = Pictures.jpeg(
                        Pictures.of(size.width(), size.height(), (x, y) -> 0xff204060 + x + y), progressive);
                assertAlike(file, size, 45, "tiny");
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"1x1", "2x1", "2x2", "1x1 -grayscale"})
    void aLargeFileLosesLittleByItsReducedDecodingAndNothingByItsCoding(String sampling) throws Exception {
        byte[] file = cjpeg(photo(2003, 1499), "-sample " + sampling);
        Picture whole = Decodings.byEngine(file, new Size(2003, 1499));
        Tools tools = new Tools(folder);
        tools.run("jpegtran -progressive -restart 7B -outfile progressive.jpg out.jpg");
        tools.run("jpegtran -optimize -restart 2 -outfile restarts.jpg out.jpg");
        for (Size size : List.of(new Size(90, 67), new Size(401, 300), new Size(1100, 500))) {
            Picture reduced = Decodings.byOwn(file, size);
            assertThat(Pictures.psnr(reduced, Decodings.scaled(whole, size))).isGreaterThan(43);
            for (String other : List.of("progressive.jpg", "restarts.jpg")) {
                assertThat(Arrays.equals(Decodings.byOwn(tools.get(other), size).argb(), reduced.argb()))
                        .as("%s at %s", other, size)
                        .isTrue();
            }
        }
    }

    @Test
    void theCorpusGivesLibjpegsPixelsAndOnlyItsRareKindsAreDeclined() throws Exception {
        int compared = 0;
        try (Stream<Path> files = Files.list(SharedFiles.at("corpus/jpeg"))) {
            for (Path path : files.toList()) {
                byte[] file = Files.readAllBytes(path);
                JpegFile parsed = (JpegFile) Parsers.parse(ByteBuffer.wrap(file));
                Size full = parsed.header().orElseThrow().upright();
                Size size = new Size(full.width() / 3 + 1, full.height() / 3 + 1);
                if (parsed.components() == 3 && parsed.storesLumaAndChroma() && !parsed.arithmetic()) {
                    assertAlike(file, size, 40, path.getFileName().toString());
                    compared++;
                }
            }
        }
        assertThat(compared).isGreaterThan(20);
    }

    @Test
    void rareKindsAreLeftToTheEngineAndStillRender() throws Exception {
        Picture picture = photo(90, 70);
        new Tools(folder)
                .put("scans", Pictures.latin1("0; 1; 2;"))
                .put("half", Pictures.latin1("0 1 2: 0 0 0 0; 0: 1 63 0 1;"));
        for (String options : List.of("-rgb", "-scans scans", "-scans half")) {
            byte[] file = cjpeg(picture, options);
            assertThat(Decodings.attempt(() -> Decodings.byOwn(file, picture.size())))
                    .as(options)
                    .isEmpty();
            assertThat(Rig.on(Engine.JAVA).picture(file).size()).isEqualTo(picture.size());
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void whateverDamageOursAcceptsLibjpegAcceptsToo(boolean progressive) throws Exception {
        byte[] sound = Pictures.jpeg(photo(70, 50), progressive);
        Size size = new Size(35, 25);
        Random random = new Random(progressive ? 1 : 2);
        List<Boolean> verdicts = new ArrayList<>();
        for (int i = 0; i < 1500; i++) {
            byte[] file = i % 10 == 0 ? Arrays.copyOf(sound, random.nextInt(sound.length)) : sound.clone();
            if (i % 10 != 0) {
                file[random.nextInt(i % 2 == 0 ? 700 : file.length)] ^=
                        (byte) (i % 3 == 0 ? 1 + random.nextInt(255) : 1 << i % 8);
            }
            Optional<Picture> ours = Decodings.attempt(() -> Decodings.byOwn(file, size));
            verdicts.add(ours.isPresent());
            if (ours.isPresent()) {
                assertThat(Decodings.attempt(() -> Decodings.byEngine(file, size)))
                        .as("change %d", i)
                        .isPresent();
            }
        }
        assertThat(verdicts).contains(true, false);
    }

    @OnBothEngines
    void damageInScansThatASmallOutputNeverUsesStillFailsTheFile(Engine engine) throws Exception {
        byte[] sound = Pictures.jpeg(photo(1800, 1500), true);
        byte[] file = Arrays.copyOf(sound, sound.length - 5000);
        file[file.length - 2] = -1;
        file[file.length - 1] = (byte) 0xd9;
        RenderException refusal = Rig.on(engine).refusal(file, Rig.recipe(Format.JPEG, "resize=20"));
        assertThat(refusal.reason()).contains("truncated").doesNotContain("quick");
    }
}
