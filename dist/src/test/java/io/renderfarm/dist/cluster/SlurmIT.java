package io.renderfarm.dist.cluster;

import static io.renderfarm.dist.rig.Batch.succeeded;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.renderfarm.dist.rig.Batch;
import io.renderfarm.dist.rig.Processes;
import io.renderfarm.dist.rig.Running;
import io.renderfarm.testkit.OutsideTool;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The sbatch scripts on a real single-node Slurm. It has no authentication, so it gets a network namespace of its own. */
class SlurmIT {
    @TempDir
    private Path folder;

    private Processes processes;
    private List<String> node;

    @BeforeEach
    void startSlurm() throws IOException {
        processes = new Processes(folder);
        // sbatch comes with these. With no configuration yet, even its --version would ask the DNS for a controller.
        OutsideTool.require("slurmctld", "slurmd");
        List<String> host = new Namespaces(processes).host().prefix();
        Path configuration = Files.writeString(folder.resolve("slurm.conf"), """
                ClusterName=test
                SlurmctldHost=localhost(127.0.0.1)
                CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
                AuthType=auth/none
                CredType=cred/none
                ProctrackType=proctrack/linuxproc
                TaskPlugin=task/none
                MpiDefault=none
                MailProg=/bin/true
                SelectType=select/cons_tres
                SelectTypeParameters=CR_CPU
                SchedulerParameters=batch_sched_delay=0,sched_interval=1
                SlurmdParameters=config_overrides
                ReturnToService=2
                SlurmUser=root
                StateSaveLocation=@/state
                SlurmdSpoolDir=@/spool
                SlurmctldPidFile=@/slurmctld.pid
                SlurmdPidFile=@/slurmd.pid
                NodeName=localhost NodeAddr=127.0.0.1 CPUs=4 RealMemory=4000
                PartitionName=all Nodes=localhost Default=YES State=UP
                """.replace("@", folder.toString()));
        Files.createDirectory(folder.resolve("state"));
        Files.createDirectory(folder.resolve("spool"));
        processes.env("SLURM_CONF", configuration.toString()).env("RENDERFARM", Processes.LAUNCHER.toString());
        // The daemons look up their host's name, and Slurm detaches its jobs: so they get a name and process IDs of
        // their own.
        List<String> named = List.of("unshare", "--uts", "--pid", "--fork", "--kill-child", "--mount-proc", "sh", "-c");
        Running daemons = processes.startProgram(host, named, "hostname localhost; slurmctld -D & slurmd -D & wait");
        node = host;
        await().atMost(Processes.PATIENCE)
                .untilAsserted(() -> assertThat(slurm("sinfo", "-h", "-o", "%T").out())
                        .as("%s", daemons)
                        .isEqualToIgnoringWhitespace("idle"));
    }

    @AfterEach
    void stopSlurm() {
        processes.close();
    }

    private Processes.Result slurm(Object... command) {
        return processes.runProgram(node, List.of(command));
    }

    private String sbatch(String size, String script, Object... arguments) {
        Path file = Processes.DISTRIBUTION.resolve("registry-scripts/slurm").resolve(script);
        return succeeded(slurm("sbatch", "--parsable", "--cpus-per-task=1", size, file, List.of(arguments)))
                .strip();
    }

    /** The final state of each of a job's tasks. */
    private List<String> awaitEnd(String job) {
        await().atMost(Processes.PATIENCE)
                .pollInterval(Duration.ofMillis(300))
                .until(() -> succeeded(slurm("squeue", "-h", "-j", job)).isBlank());
        return succeeded(slurm("squeue", "-h", "-r", "-t", "all", "-j", job, "-o", "%T"))
                .lines()
                .toList();
    }

    @Test
    void anArrayOfFourTasksGivesTheFilesOfOneEmbeddedRun() throws Exception {
        Batch.photos(folder.resolve("my photos"), 40);

        String job = sbatch("--array=0-3", "array.sbatch", "my photos", "-o", "array", "--size", 64, "--json");
        succeeded(processes.run("submit", "my photos", "-o", "embedded", "--size", 64));

        assertThat(awaitEnd(job)).hasSize(4).containsOnly("COMPLETED");
        assertThat(Batch.outputs(folder.resolve("array")))
                .hasSize(40)
                .isEqualTo(Batch.outputs(folder.resolve("embedded")));
        List<Integer> shares = new ArrayList<>();
        for (int task = 0; task < 4; task++) {
            String log = Files.readString(folder.resolve("renderfarm-" + job + "_" + task + ".log"));
            shares.add((int) Batch.json(log.substring(log.indexOf('{'), log.lastIndexOf('}') + 1))
                    .get("complete"));
        }
        assertThat(shares).doesNotContain(0);
        assertThat(shares.stream().mapToInt(Integer::intValue).sum()).isEqualTo(40);
    }

    @Test
    void eachTaskIsToldItsPartOfTheJobsMemory() throws Exception {
        Path echo = Files.writeString(folder.resolve("echo"), "#!/bin/sh\necho \"$RENDERFARM_JAVA_OPTS $*\" >>told\n");
        assertThat(echo.toFile().setExecutable(true)).isTrue();
        processes.asShipped().env("RENDERFARM", echo.toString()).env("SBATCH_MEM_PER_NODE", "800");
        List<String> jobs = List.of(sbatch("--array=0", "array.sbatch"), sbatch("--ntasks=2", "pool.sbatch"));
        jobs.forEach(this::awaitEnd);

        assertThat(Files.readAllLines(folder.resolve("told")))
                .map(line -> line.replaceAll(" +(submit|worker) .* --memory", " $1"))
                .containsExactlyInAnyOrder(
                        "-XX:MaxRAM=800m submit 600MB", "-XX:MaxRAM=400m worker 300MB", "-XX:MaxRAM=400m worker 300MB");
    }

    @Test
    void aPoolJoinsAFarmRendersAndDrainsOnASignal() throws Exception {
        Batch.photos(folder.resolve("photos"), 12);
        List<String> farm = List.of("--registry", "127.0.0.1");
        processes.startProgram(node, Processes.LAUNCHER, "registry");

        String job = sbatch("--ntasks=2", "pool.sbatch", farm);

        Path log = folder.resolve("renderfarm-pool-" + job + ".log");
        await().atMost(Processes.PATIENCE)
                .untilAsserted(() -> assertThat(log)
                        .exists()
                        .content()
                        .contains("worker slurm-" + job + "-0 ready", "worker slurm-" + job + "-1 ready"));
        succeeded(slurm(Processes.LAUNCHER, "submit", "photos", "-o", "out", "--size", 64, farm));
        assertThat(Batch.outputs(folder.resolve("out"))).hasSize(12);
        succeeded(slurm("scancel", "--signal=TERM", job));
        assertThat(awaitEnd(job)).containsExactly("COMPLETED");
    }
}
