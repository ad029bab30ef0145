package io.renderfarm.dist.cluster;

import static io.renderfarm.dist.rig.Batch.succeeded;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.renderfarm.dist.rig.Processes;
import io.renderfarm.dist.rig.Running;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The start and stop scripts, on real processes. */
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "the scripts need bash")
class ScriptsIT {
    @TempDir
    private Path folder;

    private Path state;
    private Processes processes;

    @BeforeEach
    void prepare() {
        state = folder.resolve("the state");
        processes = new Processes(folder).env("RENDERFARM_STATE", state.toString());
    }

    /** What the scripts start outlives them. */
    @AfterEach
    void stopAll() {
        script("stop.sh");
        processes.close();
    }

    private Processes.Result script(String name, Object... arguments) {
        return processes.runProgram(
                Processes.DISTRIBUTION.resolve("registry-scripts").resolve(name), List.of(arguments));
    }

    private ProcessHandle process(String file) throws IOException {
        return ProcessHandle.of(
                        Long.parseLong(Files.readString(state.resolve(file)).strip()))
                .orElseThrow();
    }

    @Test
    void aFarmIsReadyOnReturnHealsItselfAndStops() throws Exception {
        int port = Processes.freePort();
        List<String> farm = List.of("--registry", "127.0.0.1:" + port);
        succeeded(script("start-farm.sh", 2, "--port", port, "--engine", "java"));
        succeeded(processes.run("status", farm, "--check=2"));

        Processes.Result again = script("start-registry.sh", "--port", port);
        assertThat(again.exit()).isEqualTo(2);
        assertThat(again.err()).contains("already running");

        ProcessHandle drained = process("worker-2.pid");
        ProcessHandle killed = process("worker-1.pid");
        drained.destroy();
        killed.destroyForcibly();
        await().atMost(Processes.PATIENCE)
                .until(() -> Files.readAllLines(state.resolve("worker-1.out")).size() == 2);
        await().atMost(Processes.PATIENCE).until(() -> !Files.exists(state.resolve("worker-2.supervisor")));
        List<ProcessHandle> left = List.of(process("worker-1.pid"), process("registry.pid"));
        assertThat(left).doesNotContain(killed).allMatch(ProcessHandle::isAlive);

        assertThat(succeeded(script("stop.sh")).lines()).containsExactly("worker-1 stopped", "registry stopped");
        assertThat(left).noneMatch(ProcessHandle::isAlive);
        assertThat(state.toFile().list()).noneMatch(name -> name.endsWith(".pid"));
    }

    @Test
    void aFarmWhoseWorkerCannotStartShowsWhyAndLeavesNothingRunning() {
        Processes.Result result = script("start-farm.sh", 1, "--port", 0, "--share", "no such folder");

        assertThat(result.exit()).isEqualTo(2);
        assertThat(result.err()).contains("--share no such folder", "worker-1 did not start");
        assertThat(state.toFile().list()).contains("registry.log").noneMatch(name -> name.endsWith(".pid"));
    }

    @Test
    void aPidFileThatNamesSomeoneElsesProcessStopsNothing() throws Exception {
        Running bystander = processes.startProgram("sleep", 600);
        Files.createDirectories(state);
        for (String file : List.of("mars.pid", "mars.supervisor")) {
            Files.writeString(state.resolve(file), bystander.pid() + "\n");
        }

        succeeded(script("stop.sh", "mars"));

        assertThat(bystander.isAlive()).isTrue();
        assertThat(state).isEmptyDirectory();
    }
}
