package io.renderfarm.dist.cluster;

import static io.renderfarm.dist.rig.Batch.succeeded;
import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.dist.rig.Batch;
import io.renderfarm.dist.rig.Processes;
import io.renderfarm.dist.rig.Running;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A worker whose machine is given another address. */
class NewAddressIT {
    @TempDir
    private Path folder;

    @Test
    void aWorkerFollowsItsMachineToANewAddress() throws Exception {
        try (Processes processes = new Processes(folder)) {
            Namespaces network = new Namespaces(processes);
            Host head = network.host();
            Host node = network.host();
            Batch.photos(folder.resolve("photos"), 2);
            List<String> farm = List.of("--registry", head.address());
            processes.startProgram(head.prefix(), Processes.LAUNCHER, "registry", "--insecure");
            Running worker = processes
                    .startProgram(node.prefix(), Processes.LAUNCHER, "worker", farm, "--insecure", "--port", 1100)
                    .awaitReady();

            succeeded(processes.runProgram(
                    node.prefix(), "sh", "-ec", "ip address flush dev eth0; ip address add 192.0.2.77/24 dev eth0"));

            worker.awaitOutput(Pattern.compile("moves from 192.0.2.2:1100 to 192.0.2.77:1100"));
            succeeded(processes.runProgram(head.prefix(), Processes.LAUNCHER, "submit", "photos", "-o", "out", farm));
            assertThat(Batch.outputs(folder.resolve("out"))).hasSize(2);
        }
    }
}
