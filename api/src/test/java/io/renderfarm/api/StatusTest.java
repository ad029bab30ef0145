package io.renderfarm.api;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.MediaTracker;
import org.junit.jupiter.api.Test;

class StatusTest {
    @Test
    void namesTheFlagsOfMediaTracker() {
        assertThat(Status.describe(0)).isEqualTo("NOT_STARTED");
        assertThat(Status.describe(MediaTracker.LOADING | MediaTracker.COMPLETE))
                .isEqualTo("LOADING|COMPLETE");
        assertThat(Status.describe(MediaTracker.ABORTED | MediaTracker.ERRORED)).isEqualTo("ABORTED|ERRORED");
    }
}
