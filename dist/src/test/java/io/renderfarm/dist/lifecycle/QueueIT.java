package io.renderfarm.dist.lifecycle;

import static io.renderfarm.dist.rig.Batch.succeeded;
import static io.renderfarm.dist.rig.Verbs.verb;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.renderfarm.api.internal.net.Connection;
import io.renderfarm.api.wire.Address;
import io.renderfarm.api.wire.JobOrder;
import io.renderfarm.api.wire.RemoteTracker;
import io.renderfarm.client.registry.FarmJobs;
import io.renderfarm.dist.rig.Batch;
import io.renderfarm.dist.rig.Processes;
import io.renderfarm.dist.rig.Running;
import io.renderfarm.dist.rig.TrickFilter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** Priority, pausing and the registry's history, on real processes. */
@Execution(ExecutionMode.CONCURRENT)
class QueueIT {
    @TempDir
    Path folder;

    private Processes processes;

    /** It has other records than the submitter, so it can reach a job only through the registry. */
    private Processes operator;

    private Path tricks;
    private Running registry;
    private Running worker;

    @BeforeEach
    void startAFarm() throws IOException {
        tricks = Files.createDirectory(folder.resolve("tricks"));
        processes = new Processes(folder).env("XDG_STATE_HOME", folder + "/state");
        registry = processes.registry();
        operator = new Processes(folder)
                .env("XDG_STATE_HOME", folder + "/elsewhere")
                .env("RENDERFARM_REGISTRY", registry.address());
        startWorker();
    }

    @AfterEach
    void stop() {
        processes.close();
        operator.close();
    }

    private static ConditionFactory eventually() {
        return await().pollInSameThread().pollInterval(Duration.ofMillis(200)).atMost(Processes.PATIENCE);
    }

    private void startWorker() {
        worker = processes.worker(registry, "io", "--slots", 1, "--plugins", TrickFilter.plugin());
    }

    /** Submits the pictures with these numbers. */
    private Running submit(int first, int last, Object... options) throws IOException {
        Path input = Files.createDirectories(folder.resolve("in" + first));
        for (int number = first; number <= last; number++) {
            Files.write(input.resolve("%03d.png".formatted(number)), TrickFilter.picture(number, 10));
        }
        return processes.start(
                "submit",
                "in" + first,
                "-o",
                "out" + first,
                "-f",
                "trick=" + tricks,
                "--json",
                "--registry",
                registry.address(),
                List.of(options));
    }

    private static String nameOf(Running job) {
        return job.awaitOutput(Pattern.compile("job (\\w+): \\d+ image")).group(1);
    }

    private void awaitStart(int picture) {
        eventually().until(() -> TrickFilter.started(tricks).contains(picture));
    }

    private void awaitQueued(int tasks) throws IOException {
        try (Connection<RemoteTracker> connection =
                Connection.toWorker(Address.parse(worker.address(), 0), null, Processes.PATIENCE)) {
            eventually().until(() -> connection.remote().status().queued() == tasks);
        }
    }

    private Map<?, ?> listed(String listing, String job) {
        return ((List<?>) Batch.json(succeeded(verb(listing, "--json", "--registry", registry.address())))
                        .get("jobs"))
                .stream()
                        .map(each -> (Map<?, ?>) each)
                        .filter(each -> job.equals(each.get("job")))
                        .findFirst()
                        .orElse(Map.of());
    }

    private static void assertStaysAlive(Running job, int seconds) {
        eventually()
                .during(Duration.ofSeconds(seconds))
                .failFast(() -> assertThat(job.isAlive()).as("%s", job).isTrue())
                .until(job::isAlive);
    }

    private void awaitState(String job, String state) {
        eventually().until(() -> state.equals(listed("jobs", job).get("state")));
    }

    @Test
    void aHigherJobOvertakesAndALowerOneWaits() throws IOException {
        Path hold = Files.createFile(tricks.resolve("hold-1"));
        Running plain = submit(1, 2);
        awaitStart(1);
        Running low = submit(11, 12, "--priority", -1);
        awaitQueued(3);
        Running high = submit(21, 22, "--priority", 5);
        awaitQueued(5);

        Files.delete(hold);

        List.of(plain, low, high).forEach(job -> succeeded(job.waitFor()));
        assertThat(TrickFilter.started(tricks)).containsExactly(1, 21, 22, 2, 11, 12);
        assertThat(listed("jobs", nameOf(high)).get("priority")).isEqualTo(5);
    }

    @Test
    void aPausedJobLeavesTheFarmToOthersOutwaitsItsWorkerAndThenDoesEachPictureOnce() throws Exception {
        Path hold = Files.createFile(tricks.resolve("hold-4"));
        Running job = submit(1, 12, "--wait", "4s");
        String name = nameOf(job);
        awaitStart(4);

        succeeded(operator.run("pause", name));
        awaitState(name, "paused");
        awaitQueued(0);
        Files.delete(hold);
        succeeded(submit(21, 22, "--priority", -1).waitFor());

        assertThat(TrickFilter.started(tricks)).containsExactly(1, 2, 3, 4, 21, 22);
        assertThat(Batch.outputs(folder.resolve("out1"))).hasSize(4);
        assertThat(listed("status", name).get("state")).isEqualTo("paused");

        worker.kill();
        assertStaysAlive(job, 6);
        startWorker();
        succeeded(operator.run("resume", name));

        assertThat(Batch.json(succeeded(job.waitFor()))).containsEntry("complete", 12);
        assertThat(TrickFilter.started(tricks).stream().filter(number -> number < 20))
                .containsExactlyElementsOf(IntStream.rangeClosed(1, 12).boxed().toList());
        Processes.Result late = operator.run("pause", name);
        assertThat(late.exit()).isEqualTo(2);
        assertThat(late.err()).contains(name, "is not running", "succeeded");
    }

    @Test
    void aJobThatIsPausedBeforeItsFirstWorkerDoesNotGiveUp() throws IOException {
        worker.kill();
        Running job;
        try (FarmJobs farm = FarmJobs.at(Address.parse(registry.address(), 0), null)) {
            job = submit(1, 2, "--wait", "12s");
            eventually()
                    .until(() ->
                            !farm.names().isEmpty() && farm.order(farm.names().get(0), JobOrder.PAUSE));
            String name = farm.names().get(0);
            awaitState(name, "paused");
            assertStaysAlive(job, 13);
            startWorker();
            nameOf(job);
            assertStaysAlive(job, 1);
            assertThat(TrickFilter.started(tricks)).isEmpty();
            succeeded(operator.run("resume", name));
        }

        succeeded(job.waitFor());
        assertThat(TrickFilter.started(tricks)).containsExactly(1, 2);
    }

    @Test
    void theHistoryOutlastsItsRegistryAndShowsWhoVanishedMeanwhile() throws IOException {
        Files.writeString(Files.createDirectory(folder.resolve("in1")).resolve("broken.png"), "not a picture");
        // The worker allows no URL, so nothing is fetched.
        Running failing = submit(1, 2, "http://me:hunter2@127.0.0.1:1/far.png?sig=opensesame");
        Processes.Result result = failing.waitFor();
        assertThat(result.exit()).as(result.err()).isOne();
        Path hold = Files.createFile(tricks.resolve("hold-11"));
        Running survivor = submit(11, 11);
        awaitStart(11);
        Running doomed = submit(21, 21);
        Running unheard = submit(31, 31);
        awaitState(nameOf(unheard), "running");
        awaitState(nameOf(survivor), "running");
        awaitState(nameOf(doomed), "running");
        int port = Address.parse(registry.address(), 0).port();
        Path file = folder.resolve("state/renderfarm/registry-" + port + ".jsonl");
        eventually().until(() -> Files.readString(file).contains(nameOf(doomed)));
        eventually().until(() -> Files.readString(file).contains(nameOf(unheard)));

        registry.kill();
        doomed.kill();
        succeeded(processes.run("cancel", nameOf(unheard)));
        assertThat(unheard.waitFor().exit()).isOne();
        registry = processes.registry("--port", port);

        Map<String, Object> summary = Batch.json(result.out());
        Map<?, ?> remembered = listed("jobs", nameOf(failing));
        assertThat(remembered.get("state")).isEqualTo("ended");
        assertThat(remembered.get("exitCode")).isEqualTo(1);
        assertThat((List<?>) remembered.get("errors")).hasSize(2);
        for (String field : List.of("total", "complete", "errored", "errors", "groups", "files", "bytesWritten")) {
            assertThat(remembered.get(field)).as(field).isEqualTo(summary.get(field));
        }
        assertThat(Files.readString(file)).contains("far.png").doesNotContain("hunter2", "opensesame");

        eventually().until(() -> Files.readString(file).contains("\"vanished\""));
        assertThat(listed("jobs", nameOf(doomed)).get("state")).isEqualTo("vanished");
        assertThat(listed("jobs", nameOf(survivor)).get("state")).isEqualTo("running");
        awaitState(nameOf(unheard), "vanished");
        succeeded(processes.run("jobs", "--registry", registry.address()));
        assertThat(listed("jobs", nameOf(unheard)).get("exitCode")).isEqualTo(1);
        assertThat(listed("jobs", nameOf(doomed)).get("state")).isEqualTo("vanished");
        Files.delete(hold);
        succeeded(survivor.waitFor());
        assertThat(listed("jobs", nameOf(survivor)).get("exitCode")).isEqualTo(0);
    }
}
