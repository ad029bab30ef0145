package io.renderfarm.dist.submit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.renderfarm.client.cli.Main;
import io.renderfarm.dist.rig.Batch;
import io.renderfarm.dist.rig.Processes;
import io.renderfarm.dist.rig.Submitted;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A reader of {@code --events} that has stopped reading. */
class UnreadEventsTest {
    @TempDir
    private Path folder;

    @Test
    void aResumedJobRendersWhileItsSkippedImagesWaitToBeRead() throws Exception {
        Submitted.picture(folder.resolve("in/a.png"));
        Batch.succeeded(Submitted.inThisJvm(folder, "~/in -o ~/out"));
        Submitted.picture(folder.resolve("in/b.png"));
        StringWriter heard = new StringWriter();
        PrintWriter stalled = new PrintWriter(heard) {
            @Override
            public void println() {
                if (heard.toString().contains("skipped")) {
                    await().atMost(Processes.PATIENCE).until(() -> Files.exists(folder.resolve("out/b.png")));
                }
                super.println();
            }
        };

        int exit = Main.run(
                stalled,
                new PrintWriter(new StringWriter()),
                "submit",
                "--registry=",
                "--engine=java",
                "--events",
                folder + "/in",
                "-o",
                folder + "/out");

        assertThat(exit).isZero();
        assertThat(heard.toString()).containsSubsequence("\"start\"", "\"skipped\"", "\"complete\"", "\"end\"");
    }
}
