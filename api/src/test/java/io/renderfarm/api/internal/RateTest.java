package io.renderfarm.api.internal;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class RateTest {
    private static final long SECOND = 1_000_000_000L;

    @Test
    void idleTimeBeforeTheFirstImageDoesNotCount() {
        Rate rate = new Rate();
        for (int second = 0; second <= 5; second++) {
            assertThat(rate.at(second * SECOND, 0)).isZero();
        }
        assertThat(rate.at(7 * SECOND, 40)).isEqualTo(20);
    }

    @Test
    void fallsToZeroOnceNothingHasHappenedForTheWindow() {
        Rate rate = new Rate();
        rate.at(0, 0);
        for (int second = 1; second <= 10; second++) {
            assertThat(rate.at(second * SECOND, 100)).isEqualTo(100.0 / second);
        }
        assertThat(rate.at(11 * SECOND, 100)).isZero();
    }
}
