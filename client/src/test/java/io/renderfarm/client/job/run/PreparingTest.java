package io.renderfarm.client.job.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.renderfarm.client.job.Preparation;
import io.renderfarm.client.text.LogStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import org.junit.jupiter.api.Test;

class PreparingTest {
    @Test
    void aSlowListingShowsItsCountInPlaceAndLeavesNothingBehind() {
        StringWriter shown = new StringWriter();
        Progress progress = new Progress(new PrintWriter(shown), Progress.Style.BAR, () -> false);
        await().until(() -> {
            progress.preparing(Preparation.Step.LISTING, 1_200_000);
            return !shown.toString().isEmpty();
        });
        progress.prepared();
        assertThat(shown.toString())
                .contains("listing: 1,200,000 files")
                .doesNotContain("\n")
                .endsWith(LogStream.ERASE_LINE);
    }
}
