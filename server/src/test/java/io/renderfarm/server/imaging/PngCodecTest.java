package io.renderfarm.server.imaging;

import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.api.Engine;
import io.renderfarm.server.imaging.format.png.PngWriter;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.Size;
import io.renderfarm.testkit.SharedFiles;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.Random;
import java.util.function.IntBinaryOperator;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Our own PNG encoder and decoder, judged by the JDK's. The larger widths go through libdeflate, the others through zlib. */
class PngCodecTest {
    private static final int DEPTH_AT = 24;
    private static final int COLOUR_TYPE_AT = 25;

    private static void assertSame(Picture actual, Picture expected) {
        assertThat(actual.size()).isEqualTo(expected.size());
        assertThat(Arrays.mismatch(actual.argb(), expected.argb()))
                .as("first different pixel")
                .isNegative();
    }

    private static void check(int width, IntBinaryOperator pixels, int colourType, int depth) throws Exception {
        Picture picture = Pictures.of(width, 301, pixels);
        byte[] file = PngWriter.write(picture, PngWriter.USUAL_EFFORT);
        assertThat(file[COLOUR_TYPE_AT]).as("colour type").isEqualTo((byte) colourType);
        assertThat(file[DEPTH_AT]).as("depth").isEqualTo((byte) depth);
        assertSame(Pictures.read(file), picture);
        assertSame(Decodings.byOwn(file, picture.size()), picture);
        assertSame(Decodings.byOwn(Pictures.png(picture), picture.size()), picture);
    }

    @ParameterizedTest
    @ValueSource(ints = {5, 101, 701})
    void eachPictureGetsTheSmallestLayoutThatLosesNothing(int width) throws Exception {
        Random random = new Random(width);
        Picture smooth = Pictures.landscape(width, 301);
        check(width, (x, y) -> Pictures.at(smooth, x, y) + random.nextInt(1 + y / 20), 2, 8);
        check(width, (x, y) -> (y * 5 + x) << 24 | ((y % 50 < 9 ? random.nextInt() : x * y) & 0xffffff), 6, 8);
        check(width, (x, y) -> 0xff000000 | 0x010101 * ((x + y) % 256), 0, 8);
        check(width, (x, y) -> y << 24 | 0x010101 * (x * 7 % 256), 4, 8);
        check(width, (x, y) -> random.nextBoolean() ? 0xff000000 : -1, 0, 1);
        check(width, (x, y) -> 0xff000000 | 0x555555 * random.nextInt(4), 0, 2);
        check(width, (x, y) -> random.nextBoolean() ? 0xff101010 : -1, 3, 1);
        check(width, (x, y) -> 0x11223344 * ((x + y) % 16), 3, 4);
        check(width, (x, y) -> 0xff000000 | 0x3001 * ((x + y) % 256), 3, 8);
        check(width, (x, y) -> 0xff000000 | 0x3001 * ((x + y) % 257), 2, 8);
    }

    @Test
    void aLargeDrawingIsNoHeavierThanTheJdkWritesIt() throws Exception {
        for (int colours : new int[] {40, 4000}) {
            Picture drawing = Pictures.of(
                    1100,
                    700,
                    (x, y) -> 0xff000000 | ((((x + y / 3) / 9 * 131 + y / 14 * 17) % colours * 0x9e3779) & 0xffffff));
            assertThat(PngWriter.write(drawing, PngWriter.USUAL_EFFORT).length)
                    .as("%d colours", colours)
                    .isLessThan(Pictures.png(drawing).length * 11 / 10);
        }
    }

    @Test
    void bandsMakeOnePicture() throws Exception {
        Picture picture = Pictures.translucent(150, 90);
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        try (PngWriter writer = new PngWriter(file, picture.size())) {
            for (int y = 0; y < 90; y += 30) {
                writer.add(picture.crop(0, y, new Size(150, 30)));
            }
        }
        assertSame(Pictures.read(file.toByteArray()), picture);
    }

    @Test
    void whatOursReadsOfTheCorpusTheJdkReadsAlike() throws Exception {
        int compared = 0;
        try (Stream<Path> files = Files.list(SharedFiles.at("corpus/png"))) {
            for (Path path : files.toList()) {
                byte[] file = Files.readAllBytes(path);
                Size size = Rig.on(Engine.JAVA).picture(file).size();
                Optional<Picture> ours = Decodings.attempt(() -> Decodings.byOwn(file, size));
                if (ours.isPresent()) {
                    assertThat(Pictures.difference(ours.get(), Decodings.byEngine(file, size))
                                    .getMax())
                            .as(path.getFileName().toString())
                            .isLessThanOrEqualTo(1);
                    compared++;
                }
            }
        }
        assertThat(compared).isGreaterThan(20);
    }

    @ParameterizedTest
    @ValueSource(ints = {40, 400})
    void damagedDataUnderARightChecksumIsLeftToTheEngine(int width) throws Exception {
        Picture picture = Pictures.landscape(width, 200);
        byte[] sound = PngWriter.write(picture, PngWriter.USUAL_EFFORT);
        int data = Pictures.indexOf(sound, "IDAT");
        int length = ByteBuffer.wrap(sound).getInt(data - 4);
        Random random = new Random(width);
        for (int i = 0; i < 50; i++) {
            byte[] file = sound.clone();
            file[data + 4 + (i == 0 ? length - 1 : random.nextInt(length))] ^= (byte) 0xff;
            CRC32 check = new CRC32();
            check.update(file, data, 4 + length);
            ByteBuffer.wrap(file).putInt(data + 4 + length, (int) check.getValue());
            assertThat(Decodings.attempt(() -> Decodings.byOwn(file, picture.size())))
                    .as("change %d", i)
                    .isEmpty();
        }
    }
}
