package io.renderfarm.server.imaging.scene;

import static io.renderfarm.server.imaging.filter.Samples.catalogue;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.filter.FakeContext;
import io.renderfarm.server.imaging.picture.Picture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** A picture that lies between pixels, against the formula that it was made from. */
class ZoomTest {
    private static final int WIDTH = 600;
    private static final int HEIGHT = 360;

    private final FakeContext context = new FakeContext();

    /** At a place in the picture, with 0 and 1 at its edges. */
    private static double wave(double x, double y) {
        return 128 + 60 * Math.sin(40 * x) + 60 * Math.cos(23 * y + 1);
    }

    private Picture draw(int frame, String layer) throws RenderException {
        int[] argb = IntStream.range(0, WIDTH * HEIGHT)
                .map(i -> 0xff000000
                        | (int) Math.round(wave((i % WIDTH + 0.5) / WIDTH, (Math.floorDiv(i, WIDTH) + 0.5) / HEIGHT)))
                .toArray();
        context.pictures.put("wave.png", new Picture(WIDTH, HEIGHT, argb, false));
        String scene =
                "{version: 1, canvas: 100x60, frames: 41, layers: [{type: image, file: wave.png, " + layer + "}]}";
        return new Scenes(catalogue()).render(scene, frame, context, note -> {});
    }

    @Test
    void everyFrameOfAZoomIsInPlaceToAFractionOfAPixel() throws Exception {
        for (int frame = 2; frame <= 41; frame += 3) {
            double scale = 1 + 0.19 * (frame - 1);
            Picture picture = draw(frame, "width: 100, x: 50, y: 30, anchor: centre, scale: {1: 1, 41: 8.6}");
            assertThat(picture.hasAlpha()).isFalse();
            for (int i = 0; i < picture.argb().length; i += 7) {
                double x = 0.5 + (i % 100 + 0.5 - 50) / 100 / scale;
                double y = 0.5 + (Math.floorDiv(i, 100) + 0.5 - 30) / 60 / scale;
                assertThat((double) (picture.argb()[i] & 255))
                        .as("frame %d", frame)
                        .isCloseTo(wave(x, y), within(2.5));
            }
        }
    }

    @Test
    void anEdgeCoversItsShareOfAPixel() throws Exception {
        int[] argb = draw(1, "width: 50, x: 10.25, y: 20.5").argb();
        assertThat(IntStream.of(9, 10, 11, 59, 60, 61).map(x -> argb[30 * 100 + x] >>> 24))
                .containsExactly(0, 191, 255, 255, 64, 0);
        assertThat(IntStream.of(19, 20, 21, 50, 51).map(y -> argb[y * 100 + 30] >>> 24))
                .containsExactly(0, 128, 255, 128, 0);
        assertThat(argb[20 * 100 + 10] >>> 24).isEqualTo(96);
    }
}
