package io.renderfarm.server.imaging.format.png;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PaethTest {
    @Test
    void theTableIsTheStandardsFunctionForAllThreeBytes() {
        assertThat(IntStream.range(0, 1 << 24).filter(i -> {
                    int left = i >> 16;
                    int up = i >> 8 & 255;
                    int corner = i & 255;
                    int estimate = left + up - corner;
                    int toLeft = Math.abs(estimate - left);
                    int toUp = Math.abs(estimate - up);
                    int toCorner = Math.abs(estimate - corner);
                    int nearest = toLeft <= toUp && toLeft <= toCorner ? left : toUp <= toCorner ? up : corner;
                    return (Paeth.predict(left, up, corner) & 255) != nearest;
                }))
                .isEmpty();
    }
}
