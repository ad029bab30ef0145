package io.renderfarm.dist.farm;

import static io.renderfarm.dist.rig.Verbs.verb;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.renderfarm.api.wire.Checksums;
import io.renderfarm.dist.rig.Processes;
import io.renderfarm.dist.rig.Running;
import io.renderfarm.dist.rig.TrickFilter;
import io.renderfarm.testkit.OutsideTool;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Real processes are killed, frozen and crashed mid-job. Each job must end with the bytes of an undisturbed one. */
class FaultsIT {
    private static final int PICTURES = 24;

    /** Pictures from this number on wait in their slots until the fault has been made. */
    private static final int HELD_FROM = 9;

    @TempDir
    static Path shared;

    private static Path input;
    private static Map<String, String> undisturbed;

    @TempDir
    Path folder;

    private Path tricks;
    private Processes processes;

    @BeforeAll
    static void renderUndisturbed() throws IOException {
        input = Files.createDirectory(shared.resolve("in"));
        for (int number = 1; number <= PICTURES; number++) {
            Files.write(input.resolve("%02d.png".formatted(number)), TrickFilter.picture(number, 30));
        }
        try (Processes plain = new Processes(shared)) {
            Processes.Result result = plain.run(
                    "submit",
                    input,
                    "-o",
                    "out",
                    "-f",
                    "trick=" + shared,
                    "-f",
                    "flop",
                    "--plugins",
                    TrickFilter.plugin());
            assertThat(result.exit()).as(result.err()).isZero();
        }
        undisturbed = contents(shared.resolve("out"));
        assertThat(undisturbed).hasSize(PICTURES);
    }

    @BeforeEach
    void start() throws IOException {
        tricks = Files.createDirectory(folder.resolve("tricks"));
        processes = new Processes(folder);
    }

    @AfterEach
    void stop() {
        processes.close();
    }

    private static Map<String, String> contents(Path out) throws IOException {
        Map<String, String> hashes = new TreeMap<>();
        try (Stream<Path> files = Files.list(out)) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                hashes.put(file.getFileName().toString(), Checksums.hash(Files.readAllBytes(file)));
            }
        }
        return hashes;
    }

    private Running worker(Running registry, String name) {
        return processes.worker(registry, name, "--slots", 1, "--plugins", TrickFilter.plugin());
    }

    private Running submit(Object... options) {
        return processes.start(
                "submit", input, "-o", "out", "-f", "trick=" + tricks, "-f", "flop", "--json", List.of(options));
    }

    /** Starts a job, and returns once this many slots hold a picture that waits. */
    private Running submitAndHold(Running registry, int slots) throws IOException {
        Files.createFile(tricks.resolve("hold-" + HELD_FROM));
        Running job = submit("--registry", registry.address(), "--wait", "2m");
        awaitHeld(slots);
        return job;
    }

    private void awaitHeld(int pictures) {
        await().atMost(Processes.PATIENCE)
                .until(() -> TrickFilter.started(tricks).stream()
                                .filter(number -> number >= HELD_FROM)
                                .count()
                        >= pictures);
    }

    private void letGo() throws IOException {
        Files.delete(tricks.resolve("hold-" + HELD_FROM));
    }

    private Processes.Result assertUndisturbed(Running job) throws IOException {
        Processes.Result result = job.waitFor();
        assertThat(result.exit()).as(result.err()).isZero();
        assertThat(contents(folder.resolve("out"))).isEqualTo(undisturbed);
        return result;
    }

    private void assertOnlyBlamed(Running job, String picture, String reason) throws IOException {
        Processes.Result result = job.waitFor();
        assertThat(result.exit()).as(result.err()).isOne();
        assertThat(result.out()).containsPattern("\"errored\": ?1,").contains(picture, reason);
        Map<String, String> others = new TreeMap<>(undisturbed);
        others.remove(picture);
        assertThat(contents(folder.resolve("out"))).isEqualTo(others);
    }

    @Test
    void aKilledWorkersImagesRunOnItsRestartedSelf() throws IOException {
        Running registry = processes.registry();
        Running worker = worker(registry, "a");
        Running job = submitAndHold(registry, 1);
        worker.signal("KILL");
        job.awaitOutput(Pattern.compile("no worker is left"));
        letGo();
        worker(registry, "a");
        assertThat(assertUndisturbed(job).err()).contains("lost worker a");
        assertThat(TrickFilter.started(tricks))
                .as("only the image that was running ran again")
                .hasSize(PICTURES + 1);
    }

    @Test
    void aFrozenWorkersImagesRunElsewhereAndItServesAgainOnceThawed() throws IOException {
        Running registry = processes.registry();
        Running frozen = worker(registry, "frozen");
        Running slow = worker(registry, "slow");
        Running job = submitAndHold(registry, 2);
        frozen.signal("STOP");
        job.awaitOutput(Pattern.compile("lost worker frozen"));
        frozen.signal("CONT");
        awaitHeld(3);
        letGo();
        assertThat(assertUndisturbed(job).err())
                .as("a slow task is not taken for a dead worker")
                .doesNotContain("lost worker slow");
        assertThat(slow.isAlive()).isTrue();
    }

    @Test
    void aJobOutlivesItsRegistryAndFindsNewWorkersWhenThatReturns() throws IOException {
        int port = Processes.freePort();
        Running early = processes.start(
                "worker",
                "--registry",
                "127.0.0.1:" + port,
                "--name",
                "early",
                "--slots",
                1,
                "--plugins",
                TrickFilter.plugin());
        early.awaitOutput(Pattern.compile("no registry"));
        Running registry = processes.registry("--port", port);
        Running job = submitAndHold(registry, 1);
        registry.signal("KILL");
        job.awaitOutput(Pattern.compile("lost the registry"));
        Running returned = processes.registry("--port", port);
        early.awaitOutput(Pattern.compile("registered again"));
        worker(returned, "late");
        awaitHeld(2);
        returned.signal("KILL");
        letGo();
        assertUndisturbed(job);
        assertThat(TrickFilter.started(tricks)).hasSize(PICTURES);
    }

    @Test
    void aKilledClientIsContinuedByTheSameCommand() throws IOException {
        Running registry = processes.registry();
        worker(registry, "a");
        Running job = submitAndHold(registry, 1);
        await().atMost(Processes.PATIENCE)
                .until(() -> contents(folder.resolve("out")).size() == HELD_FROM - 1);
        job.signal("KILL");
        job.waitFor();
        letGo();
        assertThat(assertUndisturbed(submit("--registry", registry.address())).out())
                .containsPattern("\"skipped\": ?[1-8],");
    }

    @Test
    void aTerminatedWorkerFinishesItsImageAndNothingRunsTwice() throws IOException {
        Running registry = processes.registry();
        Running leaving = worker(registry, "leaving");
        worker(registry, "staying");
        Running job = submitAndHold(registry, 2);
        leaving.signal("TERM");
        await().atMost(Processes.PATIENCE)
                .until(() ->
                        verb("status", "--registry", registry.address()).out().contains("draining"));
        letGo();
        assertThat(leaving.waitFor().exit()).isZero();
        assertThat(assertUndisturbed(job).err()).doesNotContain("lost");
        assertThat(TrickFilter.started(tricks)).hasSize(PICTURES);
    }

    @Test
    void aPictureThatKillsItsWorkerKillsOnlyOneAndAloneIsBlamed() throws IOException {
        Running registry = processes.registry();
        List<Running> workers = List.of(worker(registry, "a"), worker(registry, "b"));
        Files.createFile(tricks.resolve("crash-7"));
        assertOnlyBlamed(submit("--registry", registry.address()), "07.png", "crashes");
        assertThat(workers).filteredOn(Running::isAlive).hasSize(1);
    }

    @Test
    void aPictureThatKillsAnEmbeddedRunIsFoundByTheNextAndByEveryLaterOne() throws IOException {
        Files.createFile(tricks.resolve("crash-7"));
        processes.env("RENDERFARM_JAVA_OPTS", "-Drenderfarm.isolateNativeCode=false");
        Processes.Result crashed = submit("--plugins", TrickFilter.plugin()).waitFor();
        assertThat(crashed.exit()).isEqualTo(134);
        for (int rerun = 0; rerun < 2; rerun++) {
            Running job = submit("--plugins", TrickFilter.plugin());
            assertOnlyBlamed(job, "07.png", "crashes");
            assertThat(job.err()).contains("child processes");
        }
    }

    @Test
    void aPictureThatHangsEndsAtItsDeadlineAndItsOnlySlotGoesOn() throws IOException {
        Files.createFile(tricks.resolve("hang-7"));
        processes.env("RENDERFARM_JAVA_OPTS", "-Drenderfarm.isolateNativeCode=false");
        assertOnlyBlamed(
                submit("--plugins", TrickFilter.plugin(), "--slots", 1, "--deadline", "3s"), "07.png", "--deadline");
    }

    @Test
    void aSharedDiskThatFillsUpUnderAWorkerStopsTheJob() throws IOException {
        Path disk = Files.createDirectory(folder.resolve("disk"));
        List<String> ownMounts = List.of("unshare", "--map-root-user", "--mount");
        assumeTrue(
                OutsideTool.isInstalled("unshare")
                        && processes
                                        .runProgram(ownMounts, "mount", "-t", "tmpfs", "none", disk)
                                        .exit()
                                == 0,
                "needs to mount a small disk in a namespace of its own");
        Files.writeString(folder.resolve("run.sh"), """
                mount -t tmpfs -o size=200k none disk
                "$1" worker --registry "$2" --share disk --share "$3" &
                "$1" submit "$3" -o disk/out -f resize=300x300,fill --format bmp --registry "$2" --shared --wait 2m --json
                status=$?
                kill $!
                exit $status
                """);
        Processes.Result result = processes.runProgram(
                ownMounts,
                "sh",
                "run.sh",
                Processes.LAUNCHER,
                processes.registry().address(),
                input);
        assertThat(result.exit()).as(result.err()).isOne();
        assertThat(result.err()).containsIgnoringCase("no space left");
        assertThat(result.out()).containsPattern("\"aborted\": ?" + PICTURES);
    }
}
