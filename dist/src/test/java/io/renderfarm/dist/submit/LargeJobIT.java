package io.renderfarm.dist.submit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.renderfarm.api.internal.net.Connection;
import io.renderfarm.api.wire.Address;
import io.renderfarm.api.wire.Directory;
import io.renderfarm.dist.rig.Batch;
import io.renderfarm.dist.rig.Processes;
import io.renderfarm.dist.rig.Running;
import io.renderfarm.dist.rig.Submitted;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Jobs of more sources than the tracker is given at once, and those that are too large. */
class LargeJobIT {
    @TempDir
    private Path root;

    private Processes processes;

    @BeforeEach
    void start() {
        processes = new Processes(root);
    }

    @AfterEach
    void stop() {
        processes.close();
    }

    private void scene(int frames) throws IOException {
        Files.writeString(
                root.resolve("long.yaml"),
                "{version: 1, canvas: 8x8, frames: " + frames + ", layers: [{type: oval, width: 4, height: 4}]}");
    }

    /** The rows are listed highest group first. Group 0 fails on a worker, group 1 in the plan, and group 2 renders. */
    @Test
    void everySourceEndsOnceAndGroupsKeepTheirOrderAndCounts() throws IOException {
        Submitted.picture(root.resolve("good.png"));
        Files.writeString(root.resolve("bad.png"), "no picture");
        List<String> rows = new ArrayList<>(List.of("source,group,relative_path"));
        for (int i = 0; i < 6_100; i++) {
            rows.add((i < 20 ? "good.png,2," : i < 100 ? "gone.png,1," : "bad.png,0,") + (16_099 - i) + ".png");
        }
        Files.write(root.resolve("list.csv"), rows);

        Processes.Result result = processes.run("submit", "--list", "list.csv", "-o", "out", "--events", "--slots", 1);

        assertThat(Submitted.counts(result)).isEqualTo("exit 1, 20 complete, 6080 errored");
        List<Map<String, String>> events =
                result.out().lines().map(Submitted::json).toList();
        assertThat(events.stream().filter(event -> event.get("/event").equals("group")))
                .extracting(event -> event.get("/group") + ": " + event.get("/complete") + " " + event.get("/errored"))
                .containsExactly("1: 0 80", "0: 0 6000", "2: 20 0");
        assertThat(events.stream().filter(event -> event.get("/event").equals("errored")))
                .hasSize(6_080);
        assertThat(Files.readAllLines(root.resolve("out/.renderfarm/failures.csv")).stream()
                        .skip(1)
                        .map(line -> line.split(",", -1)[2]))
                .hasSize(6_080)
                .isSorted()
                .doesNotHaveDuplicates();
    }

    @Test
    void statusAndCancelCountTheFramesThatTheTrackerHasNotSeen() throws IOException {
        scene(200_000);
        Running registry = processes.registry();
        processes.worker(registry, "one", "--slots", 1, "--engine", "java");
        List<String> farm = List.of("--registry", registry.address());
        Running job = processes.start("submit", "--scene", "long.yaml", "-o", "out", "--json", farm);
        String name = job.awaitOutput(Pattern.compile("job (\\w+): 200,000")).group(1);

        try (Connection<Directory> directory =
                Connection.toRegistry(Address.parse(registry.address(), 0), null, Processes.PATIENCE)) {
            await().atMost(Processes.PATIENCE)
                    .untilAsserted(() -> assertThat(directory.remote().status().jobs())
                            .singleElement()
                            .satisfies(seen -> {
                                assertThat(seen.summary().all().total()).isEqualTo(200_000);
                                assertThat(seen.queued()).isGreaterThan(100_000);
                            }));
        }
        Batch.succeeded(processes.run("cancel", name, farm));

        Map<String, String> summary = Submitted.summary(job.waitFor());
        int complete = Submitted.files(root.resolve("out")).size();
        assertThat(summary)
                .containsEntry("/complete", Integer.toString(complete))
                .containsEntry("/aborted", Integer.toString(200_000 - complete));
    }

    @Test
    void aClientOutOfMemorySaysWhatToDoInOneLine() throws IOException {
        scene(5_000_000);
        Processes.Result result = processes
                .env("RENDERFARM_JAVA_OPTS", "-Xmx48m")
                .run("submit", "--scene", "long.yaml", "-o", "out", "--engine", "java");
        assertThat(result.exit()).isEqualTo(2);
        assertThat(result.err()).contains("out of memory", "-Xmx", "--shard").hasLineCount(1);
    }

    @Test
    void aLineThatNeverEndsIsRefusedFromAPipeToo() {
        Processes.Result result = processes
                .env("RENDERFARM_JAVA_OPTS", "-Xmx48m")
                .runProgram("sh", "-c", "tr '\\0' a </dev/zero | \"$0\" submit --list - -o out", Processes.LAUNCHER);
        assertThat(result.exit()).isEqualTo(2);
        assertThat(result.err())
                .contains("standard input", "more than 1,000,000 characters")
                .hasSizeLessThan(300);
    }
}
