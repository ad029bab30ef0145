package io.renderfarm.client.job.run;

import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.client.job.Preparation;
import io.renderfarm.client.lifecycle.ManualClock;
import io.renderfarm.client.text.LogStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class PreparingTest {
    @Test
    void aSlowListingShowsItsCountInPlaceAndLeavesNothingBehind() {
        StringWriter shown = new StringWriter();
        ManualClock clock = new ManualClock();
        Progress progress = new Progress(new PrintWriter(shown), Progress.Style.BAR, () -> false, clock);
        progress.preparing(Preparation.Step.LISTING, 1);
        assertThat(shown.toString()).as("a quick listing shows nothing").isEmpty();

        clock.advance(Duration.ofSeconds(1));
        progress.preparing(Preparation.Step.LISTING, 1_200_000);
        progress.prepared();
        assertThat(shown.toString())
                .contains("listing: 1,200,000 files")
                .doesNotContain("\n")
                .endsWith(LogStream.ERASE_LINE);
    }
}
