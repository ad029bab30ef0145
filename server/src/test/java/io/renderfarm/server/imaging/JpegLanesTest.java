package io.renderfarm.server.imaging;

import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.server.imaging.codec.BlockDecoder;
import io.renderfarm.server.imaging.format.Parsers;
import io.renderfarm.server.imaging.format.jpeg.JpegFile;
import io.renderfarm.server.imaging.format.jpeg.read.JpegReader;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.Size;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The baseline reader's lanes against two readers that share no loop with them: libjpeg, and our progressive reader on
 * the same coefficients. Sizes are whole units, as the two codings may differ in the blocks that lie outside a picture.
 */
class JpegLanesTest {
    private static final List<Size> FREQUENCIES =
            List.of(new Size(1, 1), new Size(2, 2), new Size(5, 3), new Size(8, 8));

    @TempDir
    Path folder;

    private static Picture noise(int width, int height) {
        Random random = new Random(width);
        return Pictures.of(width, height, (x, y) -> 0xff000000 | random.nextInt());
    }

    /** Stretches of very different density follow each other, so parts are cut too long and too short. */
    private static Picture flatAndNoisy(int width, int height) {
        Picture noise = noise(width, height);
        return Pictures.of(width, height, (x, y) -> y % 400 < 48 ? Pictures.at(noise, x, y) : 0xff4080c0);
    }

    /** A checksum of each row of each channel's lowest coefficients, as our reader gives them. */
    private static List<List<Integer>> coefficients(byte[] jpeg, Size frequencies) throws Exception {
        BlockDecoder reader =
                JpegReader.open((JpegFile) Parsers.parse(ByteBuffer.wrap(jpeg))).orElseThrow();
        List<List<Integer>> channels = new ArrayList<>();
        List<BlockDecoder.BlockSink> sinks = new ArrayList<>();
        for (int i = 0; i < reader.channels().size(); i++) {
            List<Integer> rows = new ArrayList<>();
            channels.add(rows);
            sinks.add((values, offset, stride) -> rows.add(
                    Arrays.hashCode(Arrays.copyOfRange(values, offset, offset + stride * frequencies.height()))));
        }
        reader.decode(Collections.nCopies(sinks.size(), frequencies), 1, sinks);
        return channels;
    }

    private Tools encode(Picture picture, String options) throws Exception {
        Tools tools = new Tools(folder).put("in.bmp", Pictures.write(picture, "bmp"));
        tools.run("cjpeg " + options + " -outfile plain.jpg in.bmp");
        tools.run("jpegtran -progressive -outfile progressive.jpg plain.jpg");
        return tools;
    }

    private static List<Object> coefficients(byte[] jpeg) throws Exception {
        List<Object> all = new ArrayList<>();
        for (Size frequencies : FREQUENCIES) {
            all.add(coefficients(jpeg, frequencies));
        }
        return all;
    }

    private void assertEveryCodingAgrees(Picture picture, String options) throws Exception {
        Tools tools = encode(picture, options);
        List<Object> expected = coefficients(tools.get("progressive.jpg"));
        for (String coding : List.of(
                "-copy none", "-optimize", "-restart 1B", "-restart 7B", "-optimize -restart 1", "-restart 3001B")) {
            tools.run("jpegtran " + coding + " -outfile coded.jpg plain.jpg");
            assertThat(coefficients(tools.get("coded.jpg"))).as(coding).isEqualTo(expected);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"-quality 100 -sample 1x1", "-quality 60 -sample 4x2", "-quality 97 -grayscale"})
    void longCodesAndFullBlocksAreReadAcrossManyRounds(String options) throws Exception {
        assertEveryCodingAgrees(noise(640, 480), options);
    }

    /** A flat picture's codes repeat, so a lane that has guessed wrong stays wrong. */
    @ParameterizedTest
    @ValueSource(strings = {"-sample 2x2", "-sample 2x1", "-grayscale"})
    void lanesThatNeverMeetChangeNothing(String options) throws Exception {
        assertEveryCodingAgrees(Pictures.of(2048, 1600, (x, y) -> 0xff4080c0), options);
    }

    @Test
    void flatStretchesBetweenDenseOnesChangeNothing() throws Exception {
        assertEveryCodingAgrees(flatAndNoisy(1600, 1248), "-quality 95");
    }

    @ParameterizedTest
    @ValueSource(ints = {8, 16, 24})
    void filesOfAFewBytesAreRead(int side) throws Exception {
        assertEveryCodingAgrees(Pictures.of(side, 8, (x, y) -> 0xff808080), "-grayscale");
        assertEveryCodingAgrees(noise(side, side), "-sample 1x1");
    }

    @Test
    void theJdksTwoCodingsAgreeToo() throws Exception {
        Picture picture = flatAndNoisy(1280, 896);
        assertThat(coefficients(Pictures.jpeg(picture, false))).isEqualTo(coefficients(Pictures.jpeg(picture, true)));
    }

    /** Only the lane that is right may report a bad code, and it must, in whichever lane's part that lies. */
    @ParameterizedTest
    @ValueSource(strings = {"-quality 90", "-quality 90 -restart 1", "-quality 90 -restart 2B"})
    void damageInAnyLanesPartIsNeverAcceptedAgainstLibjpeg(String options) throws Exception {
        byte[] sound = encode(noise(320, 256), options).get("plain.jpg");
        Size size = new Size(40, 32);
        Random random = new Random(7);
        List<Boolean> verdicts = new ArrayList<>();
        for (int i = 0; i < 60; i++) {
            byte[] file = sound.clone();
            file[700 + random.nextInt(file.length - 702)] ^= (byte) (1 + random.nextInt(255));
            Optional<Picture> ours = Decodings.attempt(() -> Decodings.byOwn(file, size));
            verdicts.add(ours.isPresent());
            if (ours.isPresent()) {
                assertThat(Pictures.psnr(ours.get(), Decodings.byEngine(file, size)))
                        .as("change %d", i)
                        .isGreaterThan(25);
            }
        }
        assertThat(verdicts).contains(true, false);
    }

    @Test
    void bitsThatAreNoCodeAreDeclinedWhereverTheyStand() throws Exception {
        byte[] sound = Pictures.jpeg(noise(320, 256), false);
        byte[] ones = {-1, 0, -1, 0, -1, 0, -1, 0};
        for (int at = 1000; at < sound.length - 100; at += 997) {
            byte[] file = Pictures.insert(sound, at, ones);
            assertThat(Decodings.attempt(() -> Decodings.byOwn(file, new Size(40, 32))))
                    .as("at %d", at)
                    .isEmpty();
        }
    }

    @Test
    void whatFollowsAPictureIsPassedOverWithNoSearch() throws Exception {
        byte[] plain = Pictures.jpeg(noise(320, 256), false);
        byte[] followed = TestFiles.join(plain, new byte[5000]);
        assertThat(((JpegFile) Parsers.parse(ByteBuffer.wrap(followed))).isUnjudged())
                .isTrue();
        assertThat(coefficients(followed)).isEqualTo(coefficients(plain));
    }
}
