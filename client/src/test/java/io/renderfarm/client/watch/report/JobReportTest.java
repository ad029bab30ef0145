package io.renderfarm.client.watch.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.renderfarm.api.internal.Ticker;
import io.renderfarm.api.internal.text.Printable;
import io.renderfarm.api.wire.Tally;
import io.renderfarm.client.store.FileDraft;
import io.renderfarm.client.store.FileLocation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JobReportTest {
    @TempDir
    Path folder;

    @Test
    void aPlaceThatCannotHoldThePageIsRefusedBeforeTheJob() throws IOException {
        Path underAFile = Files.writeString(folder.resolve("notes"), "text").resolve("report.html");

        assertThatThrownBy(() -> JobReport.open(folder, Ticker.SYSTEM))
                .hasMessage("cannot write the report " + folder + ": it is a folder");
        assertThatThrownBy(() -> JobReport.open(underAFile, Ticker.SYSTEM))
                .hasMessageContainingAll(underAFile.toString(), "in the way");
    }

    @Test
    void anInterruptedJobStillGetsItsPageAndNoOtherFile() throws IOException {
        Path page = folder.resolve("new/report.html");
        try (JobReport report = JobReport.open(page, Ticker.SYSTEM)) {
            Thread.currentThread().interrupt();
            IntStream.range(0, 1000).forEach(i -> report.failed("東京🌅" + i + ".jpg", "is empty", "io"));

            report.retryCommand("submit --list " + Printable.forShell("it's $HOME/failed.txt"));
            new FileDraft(folder.resolve("draft"))
                    .publish(new FileLocation(page), report.page("j1", "", new Tally(0, 6, 1001, 0, 0, 1000, 1), null));
        } finally {
            Thread.interrupted();
        }

        assertThat(page.getParent().toFile().list()).containsExactly("report.html");
        assertThat(page)
                .content(UTF_8)
                .contains(
                        "[\"東京🌅999.jpg\",\"is empty\",\"io\"]]",
                        "\"errored\":1000",
                        "\"aborted\":1",
                        "\"submit --list 'it'\\\\''s $HOME/failed.txt'\"");
    }
}
