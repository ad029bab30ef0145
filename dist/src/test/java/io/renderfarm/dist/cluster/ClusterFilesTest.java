package io.renderfarm.dist.cluster;

import static io.renderfarm.dist.rig.Batch.succeeded;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.gson.Gson;
import com.google.gson.JsonElement;
import io.kubernetes.client.openapi.models.V1Deployment;
import io.kubernetes.client.openapi.models.V1Job;
import io.kubernetes.client.openapi.models.V1PersistentVolumeClaim;
import io.kubernetes.client.openapi.models.V1Service;
import io.renderfarm.client.cli.Main;
import io.renderfarm.dist.rig.Processes;
import io.renderfarm.testkit.OutsideTool;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;

/** The files for engines that no test runs, checked by those engines' own validators and against our own help. */
class ClusterFilesTest {
    private static final Path SCRIPTS = Processes.ROOT.resolve("registry-scripts");

    @TempDir
    private Path folder;

    private static void validate(Map<?, ?> object) throws IOException {
        JsonElement json = new Gson().toJsonTree(object);
        switch (object.get("apiVersion") + " " + object.get("kind")) {
            case "v1 Service" -> V1Service.validateJsonElement(json);
            case "v1 PersistentVolumeClaim" -> V1PersistentVolumeClaim.validateJsonElement(json);
            case "apps/v1 Deployment" -> V1Deployment.validateJsonElement(json);
            case "batch/v1 Job" -> V1Job.validateJsonElement(json);
            default -> throw new AssertionError("unknown kind: " + object);
        }
    }

    private static List<Map<?, ?>> documents(String yaml) {
        List<Map<?, ?>> all = new ArrayList<>();
        new Load(LoadSettings.builder().build()).loadAllFromString(yaml).forEach(each -> all.add((Map<?, ?>) each));
        return all;
    }

    @ParameterizedTest
    @ValueSource(strings = {"registry.yaml", "workers.yaml", "indexed-job.yaml"})
    void kubernetesManifestsFitTheOfficialClientsSchema(String name) throws IOException {
        String yaml = Files.readString(SCRIPTS.resolve("kubernetes").resolve(name));

        for (Map<?, ?> object : documents(yaml)) {
            validate(object);
        }
        List<Map<?, ?>> misspelt = documents(yaml.replace("mountPath", "mountedAt"));
        assertThatThrownBy(() -> validate(misspelt.get(misspelt.size() - 1))).hasMessageContaining("mountedAt");
    }

    @Test
    void composeAcceptsItsFile() {
        List<String> compose = OutsideTool.command("docker-compose");
        try (Processes processes = new Processes(folder).env("RENDERFARM_USER", "1000:1000")) {
            String resolved = succeeded(processes.runProgram(
                    compose, "-f", SCRIPTS.resolve("docker/compose.yaml"), "--profile", "client", "config"));

            assertThat(resolved).contains("context: " + Processes.ROOT + "\n", "worker:", "client:", "/state");
        }
    }

    @Test
    void systemdAcceptsTheUnitsWithoutARemark() throws IOException {
        List<String> analyze = OutsideTool.command("systemd-analyze");
        List<Path> units = new ArrayList<>();
        for (String name : List.of("renderfarm-registry.service", "renderfarm-worker.service")) {
            String unit = Files.readString(SCRIPTS.resolve("systemd").resolve(name));
            // It insists that the program exists.
            units.add(Files.writeString(
                    folder.resolve(name), unit.replace("/opt/renderfarm/bin/renderfarm", "/bin/true")));
        }

        try (Processes processes = new Processes(folder)) {
            Processes.Result result = processes.runProgram(analyze, "verify", units);

            succeeded(result);
            assertThat(result.err()).doesNotContain("renderfarm-");
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "kubernetes/registry.yaml",
                "kubernetes/workers.yaml",
                "kubernetes/indexed-job.yaml",
                "docker/compose.yaml",
                "systemd/renderfarm-worker.service"
            })
    void everyFlagThatAFileGivesAVerbIsOneOfItsFlags(String name) throws IOException {
        Matcher command = Pattern.compile("(?m)^[^#\\n]*?[\\[ ](registry|worker|submit|status),? (.*--.*)")
                .matcher(Files.readString(SCRIPTS.resolve(name)));

        assertThat(command.results()).isNotEmpty().allSatisfy(found -> {
            StringWriter help = new StringWriter();
            Main.run(new PrintWriter(help), new PrintWriter(help), found.group(1), "--help");
            assertThat(flags(help.toString())).containsAll(flags(found.group(2)));
        });
    }

    private static List<String> flags(String text) {
        return Pattern.compile("--[a-z-]+")
                .matcher(text)
                .results()
                .map(MatchResult::group)
                .toList();
    }
}
