package io.renderfarm.dist.farm;

import static io.renderfarm.dist.rig.Batch.succeeded;
import static io.renderfarm.dist.rig.Verbs.verb;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.renderfarm.api.wire.Address;
import io.renderfarm.dist.rig.Batch;
import io.renderfarm.dist.rig.Processes;
import io.renderfarm.dist.rig.Running;
import java.nio.file.Files;
import java.nio.file.Path;
import java.rmi.registry.LocateRegistry;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A farm of real processes on loopback, used as the manual says. */
class FarmIT {
    @TempDir
    private Path folder;

    @AutoClose
    private Processes processes;

    @BeforeEach
    void prepare() {
        processes = new Processes(folder);
    }

    @Test
    void twoWorkersShareAJobAndGiveTheBytesOfAnEmbeddedRun() throws Exception {
        Batch.photos(folder.resolve("photos"), 60);
        List<Object> job = List.of("submit", "photos", "--size", 120, "--size", 48, "--json");
        Running registry = processes.registry();
        List<String> farm = List.of("--registry", registry.address());
        Running mars = processes.start("worker", farm, "--name", "mars", "--slots", 1);
        Running venus = processes.start("worker", farm, "--name", "venus", "--slots", 1);
        succeeded(processes.run(job, "-o", "embedded"));
        mars.awaitReady();
        venus.awaitReady();

        assertThat(Batch.json(succeeded(processes.run(job, "-o", "farm", farm))))
                .containsEntry("complete", 60);

        assertThat(Batch.outputs(folder.resolve("farm")))
                .hasSize(120)
                .isEqualTo(Batch.outputs(folder.resolve("embedded")));
        await().atMost(Processes.PATIENCE).untilAsserted(() -> {
            Map<String, Object> done =
                    Batch.workers(succeeded(verb("status", "--registry", registry.address(), "--json")), "completed");
            assertThat(done).containsOnlyKeys("mars", "venus").doesNotContainValue(0);
            assertThat((int) done.get("mars") + (int) done.get("venus")).isEqualTo(60);
        });
        Address address = Address.parse(registry.address(), 0);
        assertThat(LocateRegistry.getRegistry(address.host(), address.port()).list())
                .contains("mars", "venus");
        assertThat(succeeded(processes.run("doctor", farm)))
                .containsPattern("engine +java: .*\\R +reads .*jpeg")
                .contains("mars at " + mars.address(), "venus at " + venus.address());

        Processes.Result unknown = processes.run("drain", "pluto", farm);
        assertThat(unknown.exit()).isEqualTo(2);
        assertThat(unknown.err()).contains("'pluto'", "mars, venus");
        succeeded(processes.run("drain", "mars", farm));
        succeeded(mars.waitFor());
        assertThat(venus.isAlive()).isTrue();
        registry.signal("TERM");
        succeeded(registry.waitFor());
    }

    @Test
    void withoutARegistryOrAWorkerSubmitSaysWhatToStartAndExits3() throws Exception {
        Batch.photos(folder.resolve("photos"), 1);
        String nobody = "127.0.0.1:" + Processes.freePort();
        Running noRegistry = processes.start("submit", "photos", "-o", "a", "--registry", nobody);
        String empty = processes.registry().address();
        Running noWorker = processes.start("submit", "photos", "-o", "b", "--registry", empty, "--wait", "3s");

        assertThat(noRegistry.waitFor().exit()).isEqualTo(3);
        assertThat(noRegistry.err()).contains("no registry at " + nobody, "renderfarm registry");
        assertThat(noWorker.waitFor().exit()).isEqualTo(3);
        assertThat(noWorker.err()).contains("no worker", "renderfarm worker --registry " + empty);
    }

    @Test
    void aWorkerReadsAndWritesOnlyInsideItsShareAlsoThroughSymlinks() throws Exception {
        Path share = Files.createDirectory(folder.resolve("share"));
        Batch.photos(share.resolve("photos"), 1);
        Path outside = Batch.photos(folder.resolve("private"), 2);
        Files.createSymbolicLink(share.resolve("photos/link.jpg"), outside.resolve("set 1/1.jpg"));
        Path elsewhere = Files.createDirectory(folder.resolve("elsewhere"));
        Files.createSymbolicLink(share.resolve("way-out"), elsewhere);
        Running registry = processes.registry();
        processes.worker(registry, "mars", "--share", share);
        List<Object> shared = List.of("--shared", "--size", 32, "--json", "--registry", registry.address());

        Running reading = processes.start("submit", "share/photos", "private/set 0/0.jpg", "-o", "share/out", shared);
        Running writing = processes.start("submit", "share/photos/set 0", "-o", "share/way-out", shared);

        assertThat(Batch.json(reading.waitFor().out()))
                .as("%s", reading)
                .containsEntry("complete", 1)
                .containsEntry("errored", 2);
        assertThat(Batch.outputs(share.resolve("out"))).containsOnlyKeys("32/set 0/0.jpg");
        assertThat(writing.waitFor().exit()).isEqualTo(1);
        assertThat(Batch.outputs(elsewhere)).isEmpty();
        assertThat(List.of(reading.out(), writing.out()))
                .allSatisfy(json -> assertThat(json).contains("outside the folders that the worker shares"));
    }

    @Test
    void aWorkerOfAnotherFarmAndAClientWithoutCredentialsAreToldWhy() {
        Running making = processes.start("certs", "theirs");
        succeeded(processes.run("certs", "ours"));
        succeeded(making.waitFor());
        String registry = processes.registry("--tls", "ours").address();

        Running foreign = processes.start("worker", "--registry", registry, "--tls", "theirs");
        Running anonymous = processes.start("doctor", "--registry", registry);

        assertThat(foreign.waitFor().exit()).isEqualTo(3);
        assertThat(foreign.err()).contains("belongs to another farm").doesNotContain("Exception");
        assertThat(anonymous.waitFor().exit()).isEqualTo(3);
        assertThat(anonymous.out()).contains("needs TLS");
    }
}
