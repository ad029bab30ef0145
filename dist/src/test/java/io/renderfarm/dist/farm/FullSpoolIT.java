package io.renderfarm.dist.farm;

import static io.renderfarm.dist.rig.Batch.succeeded;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.renderfarm.dist.rig.Processes;
import io.renderfarm.dist.rig.Running;
import io.renderfarm.dist.rig.Submitted;
import io.renderfarm.testkit.OutsideTool;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A worker whose temporary folder is full. */
class FullSpoolIT {
    @TempDir
    private Path folder;

    @Test
    void theErrorTheWorkersLogAndStatusNameTheWorkerAndTheFolder() throws Exception {
        OutsideTool.require("unshare", "mount");
        try (Processes processes = new Processes(folder)) {
            Path small = Files.createDirectory(folder.resolve("small"));
            List<String> onSmallDisk = List.of(
                    "unshare", "--mount", "sh", "-c", "mount -t tmpfs -o size=64k none small && exec \"$@\"", "sh");
            assumeTrue(processes.runProgram(onSmallDisk, "true").exit() == 0, "mounting needs root");
            // Bytes after its end make it too large to travel inside a call.
            Path photo = Submitted.picture(folder.resolve("photos/a.jpg"));
            Files.write(photo, Arrays.copyOf(Files.readAllBytes(photo), 600_000));
            List<String> farm = List.of("--registry", processes.registry().address());
            Running worker = processes
                    .env("RENDERFARM_JAVA_OPTS", "-Djava.io.tmpdir=" + small)
                    .startProgram(onSmallDisk, Processes.LAUNCHER, "worker", farm, "--name", "mars", "--engine", "java")
                    .awaitReady();

            Processes.Result job =
                    processes.env("RENDERFARM_JAVA_OPTS", null).run("submit", "photos", "-o", "out", farm);

            String message = "worker mars: cannot store a file in the temporary folder " + small;
            assertThat(job.exit()).isEqualTo(1);
            assertThat(job.err()).contains(message);
            assertThat(worker.err()).contains(message);

            for (int i = 0; i < 60; i++) {
                Files.copy(photo, photo.resolveSibling(i + ".jpg"));
            }
            processes
                    .start("worker", farm, "--name", "venus", "--engine", "java", "--slots", 1)
                    .awaitReady();
            processes.run("submit", "photos", "-o", "out", farm);
            await().atMost(Duration.ofSeconds(30))
                    .untilAsserted(() -> assertThat(succeeded(processes.run("status", farm, "--json")))
                            .containsPattern("\"setAside\":\"job \\w+: " + Pattern.quote(message))
                            .containsOnlyOnce("\"setAside\":null"));
            assertThat(succeeded(processes.run("status", farm))).containsOnlyOnce("set aside by job");
        }
    }
}
