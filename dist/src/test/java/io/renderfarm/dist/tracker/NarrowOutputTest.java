package io.renderfarm.dist.tracker;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.renderfarm.api.Format;
import io.renderfarm.client.tracker.FarmTracker;
import io.renderfarm.client.tracker.ImageOutput;
import io.renderfarm.client.tracker.Rendition;
import io.renderfarm.client.tracker.Source;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;

/** A program gets the same pixels from an output that is stored as gray or with a palette as it would from RGB. */
class NarrowOutputTest {
    private static final int SIDE = 32;

    @Test
    void losslessFormatsGiveBackEveryValue() throws Exception {
        IntUnaryOperator blackAndWhite = i -> i % 3 == 0 ? 0xff000000 : -1;
        IntUnaryOperator fourGrays = i -> 0xff000000 | i % 4 * 0x555555;
        IntUnaryOperator fewColours = i -> 0xff000000 | i % 37 * 0x060301;
        try (FarmTracker tracker = FarmTracker.embedded()) {
            for (IntUnaryOperator picture : List.of(NarrowOutputTest::gray, blackAndWhite, fourGrays, fewColours)) {
                for (Format format : List.of(Format.PNG, Format.TIFF, Format.BMP)) {
                    ImageOutput output = render(tracker, picture, format);
                    assertThat(bands(output)).as("%s", format).isEqualTo(1);
                    assertThat(output.pixels(0, 0, SIDE, SIDE)).as("%s", format).isEqualTo(pixels(picture));
                    assertThat(output.image().getType()).isEqualTo(BufferedImage.TYPE_INT_RGB);
                }
                IntUnaryOperator translucent = i -> picture.applyAsInt(i) & (i % 2 == 0 ? -1 : 0x60ffffff);
                for (Format format : List.of(Format.PNG, Format.TIFF)) {
                    assertThat(render(tracker, translucent, format).image().getRGB(0, 0, SIDE, SIDE, null, 0, SIDE))
                            .as("%s with alpha", format)
                            .isEqualTo(pixels(translucent));
                }
            }
        }
    }

    @Test
    void aGrayJpegKeepsItsLevels() throws Exception {
        try (FarmTracker tracker = FarmTracker.embedded()) {
            ImageOutput output = render(tracker, NarrowOutputTest::gray, Format.JPEG);
            assertThat(bands(output)).isEqualTo(1);
            int[] shown = output.pixels(0, 0, SIDE, SIDE);
            for (int i = 0; i < shown.length; i++) {
                assertThat(shown[i] & 255).isCloseTo(gray(i) & 255, within(3));
            }
        }
    }

    private static ImageOutput render(FarmTracker tracker, IntUnaryOperator picture, Format format) throws Exception {
        return tracker.addImage(
                        Source.ofPixels(SIDE, SIDE, pixels(picture)),
                        0,
                        Rendition.of().format(format))
                .future()
                .get()
                .outputs()
                .get(0);
    }

    private static int gray(int i) {
        return 0xff000000 | i / 4 * 0x010101;
    }

    private static int[] pixels(IntUnaryOperator picture) {
        return IntStream.range(0, SIDE * SIDE).map(picture).toArray();
    }

    private static int bands(ImageOutput output) throws Exception {
        return ImageIO.read(new ByteArrayInputStream(output.bytes()))
                .getRaster()
                .getNumBands();
    }
}
