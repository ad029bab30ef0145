package io.renderfarm.dist.submit;

import static io.renderfarm.dist.rig.Submitted.counts;
import static io.renderfarm.dist.rig.Submitted.files;
import static io.renderfarm.dist.rig.Submitted.picture;
import static io.renderfarm.dist.rig.Submitted.summary;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.net.httpserver.HttpServer;
import io.renderfarm.dist.rig.Processes;
import io.renderfarm.dist.rig.Processes.Result;
import io.renderfarm.dist.rig.Running;
import io.renderfarm.testkit.OutsideTool;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code submit} as a real process. A job is held half done by a URL that the test's server does not answer yet. */
class SubmitIT {
    private static final List<String> HELD_JOB =
            List.of("submit", "--list", "held.csv", "--size", "60", "--size", "20", "--events", "-o");

    @TempDir
    Path root;

    private final CompletableFuture<Void> released = new CompletableFuture<>();
    private Processes processes;
    private HttpServer server;
    private String site;

    @BeforeEach
    void start() throws IOException {
        processes = new Processes(root);
        byte[] late = Files.readAllBytes(picture(root.resolve("late.jpg")));
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.setExecutor(task -> new Thread(task).start());
        server.createContext("/", exchange -> {
            try (exchange) {
                released.join();
                exchange.sendResponseHeaders(200, late.length);
                exchange.getResponseBody().write(late);
            }
        });
        server.start();
        site = "http://127.0.0.1:" + server.getAddress().getPort() + "/";
        for (int i = 0; i < 4; i++) {
            picture(root.resolve("in/" + i + ".jpg"));
        }
        Files.writeString(root.resolve("held.csv"), "source,group\nin,0\n" + site + "late.jpg,1\n");
    }

    @AfterEach
    void stop() {
        released.complete(null);
        processes.close();
        server.stop(0);
    }

    /** Waits until group 0 has finished, and returns the job's name. */
    private static String halfDone(Running job) {
        job.awaitOutput(Pattern.compile("\"event\":\"group\",\"group\":0"));
        return job.awaitOutput(Pattern.compile("\"job\":\"([^\"]+)\"")).group(1);
    }

    @Test
    void afterKill9ARerunCleansUpAndEndsWithTheBytesOfAnUndisturbedRun() throws IOException {
        Running first = processes.start(HELD_JOB, "out");
        String name = halfDone(first);
        Result second = processes.run(HELD_JOB, "out");
        assertThat(second.exit()).isEqualTo(2);
        assertThat(second.err()).contains("another job is running", name);

        first.kill();
        Path leftover = Files.writeString(root.resolve("out/.renderfarm/tmp/half"), "half");
        Files.writeString(root.resolve("out/.renderfarm/journal"), "1234abcd torn", StandardOpenOption.APPEND);
        released.complete(null);

        assertThat(processes.run("cancel", name).exit()).isEqualTo(2);
        assertThat(counts(processes.run(HELD_JOB, "out"))).isEqualTo("exit 0, 1 complete, 4 skipped");
        assertThat(leftover).doesNotExist();
        processes.run(HELD_JOB, "undisturbed");
        assertThat(files(root.resolve("out"))).hasSize(10).isEqualTo(files(root.resolve("undisturbed")));
    }

    @Test
    void ctrlCExits130AndSaysHowToContinue() {
        // A build that was started in the background passes SIGINT on as ignored.
        List<String> restore = List.of("env", "--default-signal=INT");
        Running job = processes.startProgram(
                processes.runProgram(restore, "true").exit() == 0 ? restore : List.of(),
                Processes.LAUNCHER,
                HELD_JOB,
                "out");
        halfDone(job);
        job.signal("INT");

        Result result = job.waitFor();
        assertThat(counts(result)).isEqualTo("exit 130, 4 complete, 1 aborted");
        assertThat(result.err()).contains("run the same command again");
        released.complete(null);
        Result rerun = processes.run(HELD_JOB, "out");
        assertThat(counts(rerun)).isEqualTo("exit 0, 1 complete, 4 skipped");
        assertThat(rerun.err()).doesNotContain("child processes");
    }

    @Test
    void cancelEndsAnEmbeddedJobAsAborted() {
        Running job = processes.start(HELD_JOB, "out");
        assertThat(processes.run("cancel", halfDone(job)).exit()).isZero();
        assertThat(counts(job.waitFor())).isEqualTo("exit 1, 4 complete, 1 aborted");
        assertThat(job.err()).contains("cancelled");
    }

    @Test
    void cancelReachesAJobOnAnotherMachineThroughTheRegistry() {
        Running registry = processes.registry();
        processes.worker(registry, "w", "--slots", 2, "--allow-url", site);
        Running job = processes.env("RENDERFARM_REGISTRY", registry.address()).start(HELD_JOB, "out");
        String name = halfDone(job);

        processes.env("XDG_STATE_HOME", root.resolve("other-machine").toString());
        // At once, as the registry may not have heard of the job yet.
        assertThat(processes.run("cancel", name).exit()).isZero();
        assertThat(processes.run("cancel", "no-such-job").exit()).isEqualTo(2);
        assertThat(counts(job.waitFor())).isEqualTo("exit 1, 4 complete, 1 aborted");
    }

    /** The shell makes and checks the names, so the test does not depend on its own JVM's locale. */
    @Test
    void namesInAnyScriptWorkInTheCLocaleAndOneThatIsNoTextIsReported() throws IOException {
        Files.writeString(root.resolve("run.sh"), """
                set -e
                mkdir 写真
                cp late.jpg '写真/été [1] 5%.JPG'
                cp late.jpg ./-é.jpg
                cp late.jpg "写真/$(printf 'caf\\351.jpg')" || touch 写真/caf.jpg
                cp late.jpg @ü.jpg
                cp late.jpg ñ.jpg
                echo ñ.jpg | LC_ALL=C "$1" submit --list - --json -o 出力 -- 写真 -é.jpg @ü.jpg || test $? = 1
                test -s '出力/été [1] 5%.JPG' -a -s 出力/-é.jpg -a -s 出力/@ü.jpg -a -s 出力/ñ.jpg
                rm -r 写真 出力 ./*.jpg
                """);
        Result result = processes.runProgram("sh", "run.sh", Processes.LAUNCHER);
        assertThat(counts(result)).as(result.err()).isEqualTo("exit 0, 4 complete, 1 errored");
        assertThat(summary(result).get("/errors/0/source")).startsWith("写真/caf");
    }

    @Test
    void withoutLibvipsOneLineSaysHowToInstallIt() {
        Result result = processes.env("RENDERFARM_LIBVIPS", "none").run("submit", "in", "-o", "out", "--json");
        assertThat(counts(result)).isEqualTo("exit 0, 4 complete");
        assertThat(result.err().lines().filter(line -> line.contains("libvips")))
                .singleElement()
                .asString()
                .contains("install");
    }

    @Test
    void aFullDiskStopsTheJobWithWholeFilesOnlyAndAReadOnlyOneRefusesIt() throws IOException {
        Files.createDirectory(root.resolve("disk"));
        List<String> ownMounts = List.of("unshare", "--map-root-user", "--mount");
        assumeTrue(
                OutsideTool.isInstalled("unshare")
                        && processes
                                        .runProgram(ownMounts, "mount", "-t", "tmpfs", "none", "disk")
                                        .exit()
                                == 0,
                "needs to mount a small disk in a namespace of its own");
        Files.writeString(root.resolve("run.sh"), """
                mount -t tmpfs -o size=80k none disk
                "$1" submit in -o disk/out --format bmp --json
                full=$?
                cp -r disk/out copy
                mount -o remount,ro disk
                "$1" submit in -o disk/out --format bmp
                echo "read-only: $?" >&2
                exit $full
                """);
        Result result = processes.runProgram(ownMounts, "sh", "run.sh", Processes.LAUNCHER);

        assertThat(counts(result)).matches("exit 1, [12] complete, [23] aborted");
        assertThat(result.err().toLowerCase(Locale.ROOT))
                .contains("no space left", "read-only file system", "read-only: 2");
        assertThat(files(root.resolve("copy")))
                .hasSize(Integer.parseInt(summary(result).get("/complete")));
        for (String name : files(root.resolve("copy")).keySet()) {
            assertThat(ImageIO.read(root.resolve("copy").resolve(name).toFile()).getHeight())
                    .isEqualTo(80);
        }
    }

    @Test
    void verboseLogsNameTheJobTheTaskAndTheWorkerAndQuietOnesSayNothing() {
        Result verbose = processes.run("submit", "in/0.jpg", "-o", "a", "--json", "-v");
        assertThat(verbose.err())
                .containsPattern("job " + summary(verbose).get("/job") + " task 1 \\(0.jpg\\) done on embedded");
        assertThat(processes.run("submit", "in/0.jpg", "-o", "b").err())
                .isNotEmpty()
                .doesNotContain("task 1");
        assertThat(processes
                        .run("submit", "in/0.jpg", "-o", "c", "-q", "--isolate")
                        .err())
                .isEmpty();
        assertThat(root.resolve("c/0.jpg")).hasSameBinaryContentAs(root.resolve("a/0.jpg"));
    }
}
