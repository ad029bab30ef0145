package io.renderfarm.dist.submit;

import static io.renderfarm.dist.rig.Submitted.counts;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.renderfarm.api.wire.Protocol;
import io.renderfarm.dist.rig.Batch;
import io.renderfarm.dist.rig.Processes;
import io.renderfarm.dist.rig.Running;
import io.renderfarm.dist.rig.TrickFilter;
import io.renderfarm.testkit.OutsideTool;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** A sound job in awkward surroundings: a full pipe, a laptop's sleep, a read-only mount, another program's JVM. */
@Execution(ExecutionMode.CONCURRENT)
class SurroundingsIT {
    @TempDir
    private Path folder;

    private Processes processes;

    @BeforeEach
    void start() {
        processes = new Processes(folder);
    }

    @AfterEach
    void stop() {
        processes.close();
    }

    private void pictures(int count, String prefix) throws IOException {
        Path in = Files.createDirectory(folder.resolve("in"));
        for (int number = 1; number <= count; number++) {
            Files.write(in.resolve(prefix + number + ".png"), TrickFilter.picture(number, 4));
        }
    }

    @Test
    void everyImageIsRenderedWhileTheEventsPipeIsFull() throws IOException {
        pictures(300, "a long name ".repeat(18));
        Running job = processes.startProgram(
                "sh",
                "-c",
                "exec 3<&0; \"$0\" submit in -o out --engine java --events | { read -r go <&3; cat; }",
                Processes.LAUNCHER);

        await().atMost(Processes.PATIENCE)
                .ignoreExceptions()
                .until(() -> Batch.outputs(folder.resolve("out")).size() == 300);

        Processes.Result result = job.input("go\n").waitFor();
        assertThat(result.out().length()).as("twice what a pipe holds").isGreaterThan(2 << 16);
        assertThat(result.out().lines().filter(line -> line.contains("\"event\":\"complete\"")))
                .hasSize(300);
        assertThat(counts(result)).isEqualTo("exit 0, 300 complete");
    }

    @Test
    void aJobThatIsSuspendedPastItsLeaseAndItsDeadlineGoesOnAsIfNothingHadHappened() throws Exception {
        pictures(3, "");
        Path hold = Files.createFile(folder.resolve("hold-2"));
        Running job = processes.start(
                List.of("submit", "in", "-o", "out", "--json", "--slots", 1, "-f", "trick=" + folder),
                List.of("--plugins", TrickFilter.plugin(), "--deadline", Protocol.CLIENT_LEASE.toSeconds()));
        await().atMost(Processes.PATIENCE)
                .until(() -> TrickFilter.started(folder).contains(2));

        job.signal("STOP");
        Thread.sleep(Protocol.CLIENT_LEASE.plusSeconds(1).toMillis());
        job.signal("CONT");
        // The threads that watch leases and deadlines get their turn before the picture can finish.
        Thread.sleep(Protocol.HEARTBEAT.toMillis());
        Files.delete(hold);

        assertThat(counts(job.waitFor())).isEqualTo("exit 0, 3 complete");
        assertThat(TrickFilter.started(folder)).containsExactlyInAnyOrder(1, 2, 3);
        assertThat(job.err()).doesNotContain("lost");
    }

    @Test
    void aWorkerWhoseShareIsMountedReadOnlyCostsTheJobNoImage() throws IOException {
        List<String> ownMounts = List.of("unshare", "--map-root-user", "--mount");
        Path out = Files.createDirectory(folder.resolve("out"));
        assumeTrue(
                OutsideTool.isInstalled("unshare")
                        && processes
                                        .runProgram(ownMounts, "mount", "--bind", "-o", "ro", out, out)
                                        .exit()
                                == 0,
                "needs to mount a folder read-only in a namespace of its own");
        pictures(12, "");
        Running registry = processes.registry();
        List<Object> options = List.of("--share", folder, "--slots", 1);
        Running readOnly = processes.startProgram(
                ownMounts,
                List.of("sh", "-c", "mount --bind -o ro out out && exec \"$@\"", "sh", Processes.LAUNCHER),
                List.of("worker", "--registry", registry.address(), "--name", "read-only", options));
        processes.worker(registry, "sound", options);
        readOnly.awaitReady();

        Processes.Result result =
                processes.run("submit", "in", "-o", out, "--registry", registry.address(), "--shared", "--json", "-v");

        assertThat(counts(result)).isEqualTo("exit 0, 12 complete");
        assertThat(result.err()).contains("read-only file system");
        assertThat(Batch.outputs(out)).hasSize(12);
    }

    @Test
    void childProcessesStartWhenTheLibraryWasLoadedByAnotherProgramsClassLoader() throws IOException {
        pictures(2, "");
        Files.writeString(folder.resolve("Embedder.java"), """
                import java.net.*;
                import java.nio.file.*;
                import java.util.*;

                public class Embedder {
                    public static void main(String[] words) throws Exception {
                        List<URL> jars = new ArrayList<>();
                        for (Path jar : Files.newDirectoryStream(Path.of(words[0]), "*.jar")) {
                            jars.add(jar.toUri().toURL());
                        }
                        new URLClassLoader(jars.toArray(new URL[0]), ClassLoader.getPlatformClassLoader())
                                .loadClass("io.renderfarm.client.cli.Main")
                                .getMethod("main", String[].class)
                                .invoke(null, (Object) Arrays.copyOfRange(words, 1, words.length));
                    }
                }
                """);

        Processes.Result result = processes.runProgram(
                Path.of(System.getProperty("java.home"), "bin", "java"),
                List.of("-XX:TieredStopAtLevel=1", "Embedder.java", Processes.DISTRIBUTION.resolve("lib")),
                List.of("submit", "in", "-o", "out", "--engine", "java", "--isolate", "--slots", 1, "--json"));

        assertThat(counts(result)).isEqualTo("exit 0, 2 complete");
    }
}
