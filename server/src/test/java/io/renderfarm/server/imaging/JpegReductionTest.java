package io.renderfarm.server.imaging;

import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.api.Engine;
import io.renderfarm.api.Format;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.Size;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What keeping only a JPEG's lowest frequencies must not add to a picture. */
class JpegReductionTest {
    private static final Rig RIG = Rig.on(Engine.JAVA);

    /** A white JPEG whose last blocks are black beyond the size that its header then gives. */
    private static byte[] whiteWithBlackPadding(int width, int height, boolean progressive) throws Exception {
        Picture padded = Pictures.of(
                (width + 7) / 8 * 8, (height + 7) / 8 * 8, (x, y) -> x < width && y < height ? -1 : 0xff000000);
        byte[] file = Pictures.jpeg(padded, progressive);
        int frame = Pictures.indexOf(file, progressive ? "\377\302" : "\377\300");
        ByteBuffer.wrap(file).putShort(frame + 5, (short) height).putShort(frame + 7, (short) width);
        return file;
    }

    private static Picture stripes(int width, int height, int period, boolean upright) {
        return Pictures.of(width, height, (x, y) -> (upright ? x : y) % period < period / 2 ? 0xffc8c8c8 : 0xff383838);
    }

    private static int darkest(Picture picture) {
        return Arrays.stream(picture.argb())
                .map(pixel -> pixel >> 8 & 255)
                .min()
                .orElseThrow();
    }

    private static void assertEvenGrayInside(Picture picture, String what) {
        Picture inside = picture.crop(4, 4, new Size(picture.width() - 8, picture.height() - 8));
        assertThat(Arrays.stream(inside.argb())
                        .map(pixel -> Math.abs((pixel >> 8 & 255) - 128))
                        .max()
                        .orElseThrow())
                .as(what)
                .isLessThanOrEqualTo(4);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theHiddenPartOfTheLastBlocksStaysHidden(boolean progressive) throws Exception {
        for (Size size : List.of(new Size(2401, 1705), new Size(2412, 1712), new Size(1200, 807))) {
            byte[] file = whiteWithBlackPadding(size.width(), size.height(), progressive);
            for (String resize : List.of("resize=100x100", "resize=600x600")) {
                assertThat(darkest(Pictures.read(RIG.bytes(file, Format.JPEG, resize))))
                        .as("%s, %s", size, resize)
                        .isGreaterThanOrEqualTo(250);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void fineStripesInASmallSourceBecomeEvenGray(boolean upright) throws Exception {
        byte[] file = Pictures.jpeg(stripes(1920, 1080, 4, upright), false);
        for (int width : new int[] {120, 213, 240, 320, 400, 480}) {
            assertEvenGrayInside(Pictures.read(RIG.bytes(file, Format.JPEG, "resize=" + width + "x")), "at " + width);
        }
    }

    @Test
    void soDoThoseOfALargeSourceInALosslessOutput() throws Exception {
        byte[] file = Pictures.jpeg(stripes(2800, 1600, 4, true), false);
        for (int width : new int[] {500, 700}) {
            assertEvenGrayInside(RIG.picture(file, "resize=" + width + "x"), "at " + width);
        }
    }
}
