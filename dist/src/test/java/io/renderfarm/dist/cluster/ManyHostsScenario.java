package io.renderfarm.dist.cluster;

import static io.renderfarm.dist.rig.Batch.succeeded;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.renderfarm.api.wire.Address;
import io.renderfarm.dist.rig.Batch;
import io.renderfarm.dist.rig.Processes;
import io.renderfarm.dist.rig.Running;
import io.renderfarm.dist.rig.TrickFilter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * A registry, two workers and a client, each on a host of its own, over TLS and with no address option given. A
 * subclass supplies the hosts, which all see the test's folder and the distribution at their usual paths.
 */
abstract class ManyHostsScenario {
    private static final int PICTURES = 40;

    @TempDir
    Path folder;

    @AutoClose
    Processes processes;

    record Hosts(Host registry, Host mars, Host venus, Host client) {}

    /** Makes four hosts with nftables, or skips the test. */
    abstract Hosts hosts() throws Exception;

    private Running start(Host host, Object... arguments) {
        return processes.startProgram(host.prefix(), Processes.LAUNCHER, List.of(arguments));
    }

    private void firewall(Host host, String rules) {
        succeeded(processes.runProgram(host.prefix(), "nft", rules));
    }

    private static void awaitWorker(Running watch, String name, String field, Predicate<Object> wanted) {
        await().atMost(Processes.PATIENCE).untilAsserted(() -> {
            String complete = watch.out().replaceFirst("[^\n]*\\z", "");
            assertThat(complete).isNotEmpty();
            String latest = complete.lines().reduce((earlier, later) -> later).orElseThrow();
            assertThat(Batch.workers(latest, field).get(name))
                    .as("%s", latest)
                    .isNotNull()
                    .matches(wanted);
        });
    }

    @Test
    void aJobIsFinishedAlthoughAWorkerIsCutOffAndHealedOnTheWay() throws Exception {
        processes = new Processes(folder);
        Hosts hosts = hosts();
        Path pictures = Files.createDirectory(folder.resolve("pictures"));
        for (int number = 1; number <= PICTURES; number++) {
            Files.write(pictures.resolve(number + ".png"), TrickFilter.picture(number, 200));
        }
        List<Object> plugin = List.of("--plugins", Files.copy(TrickFilter.plugin(), folder.resolve("trick.jar")));
        List<Object> job = List.of("submit", "pictures", "-f", "trick=.", "-f", "flop", "--json");
        Running reference = start(hosts.client(), job, "-o", "embedded", plugin);
        succeeded(start(hosts.registry(), "certs", "tls").waitFor());
        List<String> farm = List.of("--registry", hosts.registry().address(), "--tls", "tls");

        Processes.Result unprotected =
                start(hosts.mars(), "worker", farm.subList(0, 2)).waitFor();
        assertThat(unprotected.exit()).isEqualTo(2);
        assertThat(unprotected.err()).contains("--tls DIR", "--insecure");

        Running mars = start(hosts.mars(), "worker", farm, "--name", "mars", "--slots", 1, plugin);
        Running venus = start(hosts.venus(), "worker", farm, "--name", "venus", "--slots", 1, plugin);
        assertThat(start(hosts.registry(), "registry", "--tls", "tls").address())
                .isEqualTo(hosts.registry().address() + ":1099");
        assertThat(mars.address()).startsWith(hosts.mars().address() + ":");
        assertThat(venus.address()).startsWith(hosts.venus().address() + ":");
        succeeded(reference.waitFor());

        Path hold = Files.createFile(folder.resolve("hold-" + PICTURES / 4));
        Running watch = start(hosts.client(), "status", farm, "--watch", "--json");
        Running submit = start(hosts.client(), job, "-o", "farm", farm, "--wait", "3m");
        await().atMost(Processes.PATIENCE)
                .until(() -> TrickFilter.started(folder).stream()
                                .skip(PICTURES)
                                .filter(number -> number >= PICTURES / 4)
                                .count()
                        == 2);
        awaitWorker(watch, "venus", "state", "busy"::equals);

        firewall(
                hosts.venus(),
                "add table inet cut; add chain inet cut in { type filter hook input priority 0; policy drop; };"
                        + " add chain inet cut out { type filter hook output priority 0; policy drop; }");
        awaitWorker(watch, "venus", "state", "lost"::equals);
        submit.awaitOutput(Pattern.compile("(?i)lost.*venus|venus.*lost"));
        firewall(hosts.venus(), "delete table inet cut");
        awaitWorker(watch, "venus", "state", state -> !state.equals("lost"));

        // With the other gone, only the healed worker can finish the job.
        succeeded(start(hosts.client(), "drain", "mars", farm).waitFor());
        Files.delete(hold);
        succeeded(mars.waitFor());

        assertThat(Batch.json(succeeded(submit.waitFor()))).containsEntry("complete", PICTURES);
        assertThat(Batch.outputs(folder.resolve("farm")))
                .hasSize(PICTURES)
                .isEqualTo(Batch.outputs(folder.resolve("embedded")));

        // Now it still reports to the registry, but takes no calls.
        firewall(
                hosts.venus(),
                "add table inet closed; add chain inet closed in { type filter hook input priority 0; };"
                        + " add rule inet closed in tcp dport "
                        + Address.parse(venus.address(), 0).port() + " reject with tcp reset");
        Processes.Result doctor = start(hosts.client(), "doctor", farm).waitFor();
        assertThat(doctor.exit()).isEqualTo(3);
        assertThat(doctor.out()).contains("venus cannot be reached from here at " + venus.address(), "--advertise");
    }
}
