package io.renderfarm.dist.farm;

import static io.renderfarm.dist.rig.Batch.succeeded;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.renderfarm.dist.rig.Batch;
import io.renderfarm.dist.rig.Processes;
import io.renderfarm.testkit.OutsideTool;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code --shared} where the worker is another user than the submitter. */
class SharedUsersIT {
    @TempDir
    private Path folder;

    @Test
    void whoeverCanWriteOutCanRenderIntoItAndOthersAreToldOnce() throws Exception {
        OutsideTool.require("setpriv");
        try (Processes processes = new Processes(folder)) {
            List<String> other = List.of("setpriv", "--reuid=4711", "--regid=4711", "--groups=4712");
            assumeTrue(processes.runProgram(other, "true").exit() == 0, "changing user needs root");
            assumeTrue(
                    processes
                                    .runProgram(other, System.getProperty("java.home") + "/bin/java", "-version")
                                    .exit()
                            == 0,
                    "another user cannot run this Java");
            Batch.photos(folder.resolve("photos"), 2);
            succeeded(processes.runProgram("cp", "-RL", Processes.DISTRIBUTION, "program"));
            succeeded(processes.runProgram("sh", "-ec", """
                    chmod -R a+rX .
                    mkdir all group owner closed
                    chmod 777 all; chgrp 4712 group; chmod 770 group; chown 4711 owner; chmod 755 owner closed
                    """));
            List<String> farm = List.of("--registry", processes.registry().address());
            processes
                    .startProgram(
                            other,
                            "program/bin/renderfarm",
                            "worker",
                            farm,
                            "--name",
                            "mars",
                            "--share",
                            folder,
                            "--engine",
                            "java")
                    .awaitReady();
            List<Object> job = List.of(
                    "sh",
                    "-c",
                    "umask 077; exec \"$@\"",
                    "sh",
                    Processes.LAUNCHER,
                    "submit",
                    "photos",
                    "--shared",
                    farm);

            for (String out : List.of("all", "group", "owner")) {
                succeeded(processes.runProgram(job, "-o", out));
                assertThat(Batch.outputs(folder.resolve(out))).hasSize(2);
            }
            Processes.Result refused = processes.runProgram(job, "-o", "closed");
            assertThat(refused.exit()).isEqualTo(2);
            assertThat(refused.err()).containsOnlyOnce("no worker can write").contains("worker mars", "chgrp");
        }
    }
}
