package io.renderfarm.client.job.scene;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FrameRangeTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "7 | 7",
                "1-4 | 1 2 3 4",
                "1-12x5 | 1 6 11",
                "10-12, 2,4,11 | 2 4 10 11 12",
                "239-240x999999999 | 239"
            })
    void givesEachFrameOnceInOrder(String text, String frames) {
        assertThat(Arrays.stream(FrameRange.parse(text, 1, 240)).mapToObj(Integer::toString))
                .containsExactly(frames.split(" "));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "0-3 | 1 to 240",
                "241 | 1 to 240",
                "5-2 | must run upwards",
                "1-5x0 | must run upwards",
                "1..5 | is not a frame",
                "1, | is not a frame",
                "99999999999 | is not a frame"
            })
    void refusesAnythingElse(String text, String message) {
        assertThatThrownBy(() -> FrameRange.parse(text, 1, 240))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining(message);
    }
}
