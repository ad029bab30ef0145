package io.renderfarm.dist.lifecycle;

import static io.renderfarm.dist.lifecycle.Detached.awaitEnd;
import static io.renderfarm.dist.lifecycle.Detached.awaitField;
import static io.renderfarm.dist.lifecycle.Detached.listed;
import static io.renderfarm.dist.rig.Submitted.counts;
import static io.renderfarm.dist.rig.Verbs.verb;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.renderfarm.dist.rig.Batch;
import io.renderfarm.dist.rig.Processes;
import io.renderfarm.dist.rig.Processes.Result;
import io.renderfarm.dist.rig.Running;
import io.renderfarm.dist.rig.Submitted;
import io.renderfarm.dist.rig.TrickFilter;
import io.renderfarm.testkit.OutsideTool;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** Jobs in the background, as docs/overnight.md describes them. Each has six pictures, and is held at the fourth. */
@Execution(ExecutionMode.CONCURRENT)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class OvernightIT {
    private final Detached detached = new Detached();

    @TempDir
    private Path folder;

    private Processes processes;
    private Path hold;

    @BeforeEach
    void start() throws IOException {
        processes = new Processes(folder);
        Path in = Files.createDirectory(folder.resolve("in"));
        for (int number = 1; number <= 6; number++) {
            Files.write(in.resolve(number + ".png"), TrickFilter.picture(number, 40));
        }
        hold = Files.createFile(folder.resolve("hold-4"));
    }

    @AfterEach
    void stop() {
        processes.close();
        detached.close();
        Detached.kill(folder.toString());
    }

    /** The words of a job that renders here, one picture at a time. */
    private List<Object> held(Object... more) {
        return List.of(
                List.of("submit", "-o", "out", "-f", "trick=" + folder, "--engine", "java"),
                List.of("--slots", 1, "--plugins", TrickFilter.plugin()),
                List.of(more));
    }

    private String detach(Object... words) {
        return detached.named(processes.run(List.of(words), "--detach"));
    }

    private Running worker(Running registry) {
        return processes.worker(registry, "w", "--slots", 1, "--engine", "java", "--plugins", TrickFilter.plugin());
    }

    /** First, so that the others run while it waits. */
    @Test
    @Order(1)
    void aDetachedJobOutlivesItsTerminalAndHalfAMinuteWithNoWorker() throws Exception {
        OutsideTool.require("script", "env");
        Running registry = processes.registry();
        Running worker = worker(registry);
        Files.writeString(folder.resolve("session.sh"), """
                "$LAUNCHER" submit in -o out -f "trick=$PWD" --detach >name
                "$LAUNCHER" submit in -o attached -f "trick=$PWD"
                """);
        processes.env("LAUNCHER", Processes.LAUNCHER.toString()).env("RENDERFARM_REGISTRY", registry.address());
        Running terminal =
                processes.startProgram("env", "--default-signal=HUP", "script", "-qfc", "sh session.sh", "/dev/null");
        String attached = terminal.awaitOutput(Pattern.compile("(?s)in the background.*job (\\w+): 6 images"))
                .group(1);
        String name = detached.add(Files.readString(folder.resolve("name")).strip());
        awaitField(name, "complete", 3);

        // The pseudo-terminal hangs up when the process that holds its other end dies.
        terminal.signal("KILL");
        Result hungUp = awaitEnd(attached);
        assertThat(hungUp.exit()).isEqualTo(129);
        assertThat(hungUp.err()).contains("its terminal was closed");

        worker.kill();
        awaitField(name, "waitingFor", "a worker");
        Thread.sleep(30_000);
        assertThat(listed(name).get("state")).isEqualTo("waiting");
        assertThat(listed(name, "--registry", registry.address()).get("state")).isEqualTo("waiting");

        Files.delete(hold);
        processes.worker(registry, "new", "--slots", 1, "--engine", "java", "--plugins", TrickFilter.plugin());
        assertThat(counts(awaitEnd(name))).isEqualTo("exit 0, 6 complete");
        assertThat(Batch.outputs(folder.resolve("out"))).hasSize(6);
        assertThat(Detached.logged(name))
                .contains("waiting up to 1 h")
                .containsPattern("(?m)^\\d{4}-\\d\\d-\\d\\d \\d\\d:\\d\\d:\\d\\d Done in ");
    }

    @Test
    void aKilledJobResumesOnceFromAnotherFolderWithItsPipedListAndWhatIsLeftOfItsForce() throws IOException {
        Files.delete(hold);
        Batch.succeeded(processes.run(held("in")));
        Map<String, String> undisturbed = Batch.outputs(folder.resolve("out"));
        Files.delete(folder.resolve("started"));
        Files.createFile(hold);
        String name = detached.named(processes
                .start(held("--list", "-", "--base", "in", "--force", "--detach"))
                .input("in/1.png\nin/2.png\nin/3.png\nin/4.png\nin/5.png\nin/6.png\n")
                .waitFor());
        awaitField(name, "complete", 3);
        Object submitted = listed(name).get("submitted");

        Detached.kill(name);
        awaitField(name, "state", "vanished");
        Result lost = verb("wait", name);
        assertThat(lost.exit()).isOne();
        assertThat(lost.err()).contains("vanished", "renderfarm resume " + name);

        try (Processes elsewhere = new Processes(Files.createDirectory(folder.resolve("elsewhere")))) {
            // The job had no farm, and gets none from the shell that resumes it.
            elsewhere.env("RENDERFARM_REGISTRY", "127.0.0.1:" + Processes.freePort());
            List<Running> both = List.of(elsewhere.start("resume", name), elsewhere.start("resume", name));
            assertThat(both.stream().map(resume -> Batch.succeeded(resume.waitFor())))
                    .containsExactlyInAnyOrder(name + "\n", "Job " + name + " is running already.\n");
        }
        assertThat(Detached.processes(name)).hasSize(1);
        Files.delete(hold);

        assertThat(counts(awaitEnd(name))).isEqualTo("exit 0, 3 complete, 3 skipped");
        assertThat(listed(name).get("submitted")).isEqualTo(submitted);
        assertThat(Batch.outputs(folder.resolve("out"))).isEqualTo(undisturbed);
        assertThat(verb("resume", name).out()).contains("nothing is left");
    }

    @Test
    void aChainOfThreeRunsInOrderEachOnTheOutputsOfTheOneBefore() throws IOException {
        String first = detach(held("in"));
        String second = detach("submit", "out", "-o", "turned", "-f", "rotate=90", "--after", first);
        String third = detach("submit", "turned", "-o", "last", "--format", "bmp", "--after", second);
        awaitField(first, "complete", 3);
        assertThat(verb("jobs").out())
                .containsPattern(third + " +waiting .* turned -> last\n +waiting for job " + second + "\n");
        assertThat(folder.resolve("turned")).doesNotExist();

        Batch.succeeded(verb("pause", first));
        assertThat(listed(first).get("state")).isEqualTo("paused");
        Files.delete(hold);
        awaitField(first, "complete", 4);
        assertThat(TrickFilter.started(folder)).containsExactly(1, 2, 3, 4);
        Batch.succeeded(verb("resume", first));

        assertThat(counts(awaitEnd(third))).isEqualTo("exit 0, 6 complete");
        assertThat(moment(second, "started")).isAfter(moment(first, "ended"));
        assertThat(moment(third, "started")).isAfter(moment(second, "ended"));
        assertThat(ImageIO.read(folder.resolve("last/6.bmp").toFile()))
                .returns(40, image -> image.getWidth())
                .returns(6, image -> image.getHeight());
    }

    @Test
    void jobsAfterTheSameOneTakeTurnsInTheirFolderWhileAPlainOneIsRefused() throws IOException {
        Path gate = Files.createDirectory(folder.resolve("gate"));
        Path holdFirst = Files.createFile(gate.resolve("hold-1"));
        List<Object> other = List.of("submit", "in/1.png", "-o", "first", "-f", "trick=" + gate);
        String first = detach(other, "--engine", "java", "--plugins", TrickFilter.plugin());
        List<String> twins = List.of(detach(held("in", "--after", first)), detach(held("in", "--after", first)));
        Files.delete(holdFirst);

        String winner = await().atMost(Processes.PATIENCE)
                .until(
                        () -> twins.stream()
                                .filter(twin -> listed(twin).get("complete").equals(3))
                                .findFirst(),
                        Optional::isPresent)
                .orElseThrow();
        String loser = twins.get(1 - twins.indexOf(winner));
        awaitField(loser, "waitingFor", "job " + winner);
        Result plain = processes.run(held("in"));
        assertThat(plain.exit()).isEqualTo(2);
        assertThat(plain.err()).contains("another job is running in", winner);

        // The job that these come after has succeeded already, so they meet the lock while their terminal waits.
        Result misspelt = processes.run(held("in", "-f", "rotat=90", "--after", first, "--detach"));
        assertThat(misspelt.exit()).isEqualTo(2);
        assertThat(misspelt.err()).contains("rotate");
        String late = detach(held("in", "--after", first));
        awaitField(late, "waitingFor", "job " + winner);
        Batch.succeeded(verb("cancel", late));
        assertThat(awaitEnd(late).err()).contains("cancelled");

        Files.delete(hold);
        assertThat(counts(awaitEnd(winner))).isEqualTo("exit 0, 6 complete");
        assertThat(counts(awaitEnd(loser))).isEqualTo("exit 0, 6 skipped");
    }

    private static Instant moment(String job, String field) {
        return Instant.parse((String) listed(job).get(field));
    }

    @Test
    void aJobAfterAFailedOneFailsWithTheCauseAndBothResumeOnceItIsMended() throws IOException {
        Files.writeString(folder.resolve("in/7.png"), "not a picture");
        String first = detach(held("in"));
        String second = detach("submit", "out", "-o", "second", "--after", first);
        Files.delete(hold);

        Result failed = awaitEnd(second);
        assertThat(failed.exit()).isOne();
        assertThat(Submitted.summary(failed).get("/stopped")).contains(first, "1 image errored", "7.png");
        assertThat(folder.resolve("second")).doesNotExist();
        assertThat(processes.run("wait", first).err())
                .contains("listed in " + folder.toRealPath().resolve("out/.renderfarm/failures.csv"));
        Result tooSoon = processes.run("resume", second);
        assertThat(tooSoon.exit()).isOne();
        assertThat(tooSoon.err()).contains("Resume that job first");

        Files.write(folder.resolve("in/7.png"), TrickFilter.picture(7, 40));
        detached.named(processes.run("resume", first));
        detached.named(processes.run("resume", second));
        assertThat(counts(awaitEnd(second))).isEqualTo("exit 0, 7 complete");
    }

    @Test
    void jobsThatWaitShowOnTheFarmAndAreFollowedAndCancelledFromAnotherMachine() {
        Running registry = processes.registry();
        String farm = "--registry=" + registry.address();
        processes.env("XDG_STATE_HOME", folder.resolve("one machine").toString());
        String first = detach("submit", "in", "-o", "out", farm, "--wait", "1h");
        processes.env("XDG_STATE_HOME", folder.resolve("another").toString());
        String second = detach("submit", "out", "-o", "second", farm, "--after", first);
        awaitField(first, "waitingFor", "a worker", farm);
        awaitField(second, "waitingFor", "job " + first, farm);
        assertThat(listed(first)).isEmpty();

        Batch.succeeded(verb("cancel", first, farm));

        awaitField(second, "state", "ended", farm);
        Result result = verb("wait", second, farm);
        assertThat(result.exit()).isOne();
        assertThat(result.err()).contains("after job " + first, "the job was cancelled");
        assertThat(result.out()).as("it never began, so it has no counts").isEmpty();
    }

    @Test
    void aBadJobIsRefusedInTheTerminalAndLeavesNoRecord() throws IOException {
        String first = detach(held("in"));
        String last = detach("submit", "out", "-o", "last", "-f", "overlay=out/6.png", "--after", first);
        Path jobs = Detached.log(first).getParent().getParent();
        Map<String, List<Object>> refusals = Map.of(
                "missing", List.of("missing"),
                "rotate", List.of("not yet", "-f", "rotat=90", "--after", first),
                "no job 'nobody'", List.of("in", "--after", "nobody"));

        refusals.forEach((cause, words) -> {
            Result result = processes.run("submit", "-o", "refused-here", "--detach", words);
            assertThat(result.exit()).as(result.err()).isEqualTo(2);
            assertThat(result.err()).contains(cause);
            assertThat(result.out()).isEmpty();
        });

        assertThat(verb("jobs", "--json").out()).doesNotContain("refused-here");
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(jobs)))
                .isEqualTo("rwx------");
        for (String file : List.of("log", "invocation.json")) {
            assertThat(Files.getPosixFilePermissions(jobs.resolve(last).resolve(file)))
                    .isEqualTo(PosixFilePermissions.fromString("rw-------"));
        }
        Batch.succeeded(verb("cancel", last));
        assertThat(awaitEnd(last).err()).contains("cancelled");
    }

    @Test
    void stoppingTheCommandDuringTheCheckStartsNoJob() throws IOException {
        Path state = folder.resolve("state");
        Batch.succeeded(processes.runProgram("mkfifo", "endless"));
        Running submit = processes
                .env("XDG_STATE_HOME", state.toString())
                .start("submit", "--list", "endless", "-o", "out", "--detach");
        await().atMost(Processes.PATIENCE)
                .until(() -> !Detached.processes(state.toString()).isEmpty());

        submit.signal("TERM");

        await().atMost(Processes.PATIENCE)
                .until(() -> Detached.processes(state.toString()).isEmpty());
        assertThat(submit.waitFor().out()).isEmpty();
        assertThat(state.resolve("renderfarm/jobs")).isEmptyDirectory();
    }

    @Test
    void noSecretIsStoredAndResumeAsksForItAgain() throws IOException {
        String url = "http://127.0.0.1:" + Processes.freePort() + "/a.jpg?w=8&signature=";
        String first = detach(held("in"));
        String name = detached.named(processes
                .start("submit", url + "sesame", "--list", "-", "-o", "fetched", "--after", first, "--detach")
                .input(url.replace("a.jpg", "b.jpg") + "sesame\n")
                .waitFor());
        assertThat(Detached.processes(name).get(0).info().commandLine().orElseThrow())
                .doesNotContain("sesame");
        Detached.kill(name);
        awaitField(name, "state", "vanished");

        assertThat(verb("resume", name).err()).contains("give them again", url + "***");
        assertThat(verb("resume", name, url + "sesame").err()).contains("pipe it again");
        detached.named(processes
                .start("resume", name, url + "sesame", "--list", "-")
                .input("in/1.png\n")
                .waitFor());
        Files.delete(hold);

        assertThat(counts(awaitEnd(name))).isEqualTo("exit 1, 1 complete, 1 errored");
        try (Stream<Path> files = Files.list(Detached.log(name).getParent())) {
            assertThat(files)
                    .hasSizeGreaterThan(2)
                    .allSatisfy(file -> assertThat(file).content().doesNotContain("sesame"));
        }
    }

    @Test
    void withNoHomeAJobIsKeptInTheTemporaryFolderAndWithNeitherItStillRuns() throws IOException {
        Path temporary = Files.createDirectory(folder.resolve("tmp"));
        processes
                .env("XDG_STATE_HOME", hold.resolve("under a file").toString())
                .env("HOME", folder.resolve("no home").toString())
                .env("RENDERFARM_JAVA_OPTS", "-Djava.io.tmpdir=" + temporary);
        String name = detach("submit", "in", "-o", "out", "--engine", "java");
        Result ended = processes.run("wait", name, "--json");
        assertThat(counts(ended)).isEqualTo("exit 0, 6 complete");
        Path log = Path.of(Submitted.summary(ended).get("/log"));
        assertThat(log).startsWith(temporary);
        assertThat(folder.resolve("no home")).doesNotExist();

        Files.setPosixFilePermissions(log.getParent().getParent(), PosixFilePermissions.fromString("rwxrwxrwx"));
        Result unrecorded = processes.run("submit", "in", "-o", "again", "--engine", "java", "--json");
        assertThat(counts(unrecorded)).isEqualTo("exit 0, 6 complete");
        assertThat(unrecorded.err()).contains("may not find this job", "not a private folder");
    }
}
