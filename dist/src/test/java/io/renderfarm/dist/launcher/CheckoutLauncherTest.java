package io.renderfarm.dist.launcher;

import static io.renderfarm.dist.rig.Batch.succeeded;
import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.dist.rig.Processes;
import io.renderfarm.dist.rig.Running;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** When {@code ./renderfarm} builds. A script stands in for Maven here; CI runs the real one in a fresh clone. */
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "the launcher needs sh")
class CheckoutLauncherTest {
    @TempDir
    private Path folder;

    @AutoClose
    private Processes processes;

    private Path checkout;
    private Path source;
    private Path link;

    @BeforeEach
    void prepare() throws IOException {
        checkout = folder.resolve("a checkout");
        source = Files.createDirectories(checkout.resolve("api/src/main")).resolve("program");
        Files.createFile(checkout.resolve("pom.xml"));
        Files.createFile(checkout.resolve("api/pom.xml"));
        Files.writeString(source, "#!/bin/sh\necho \"first: $*\"\n");
        Files.copy(
                Processes.ROOT.resolve("renderfarm"),
                checkout.resolve("renderfarm"),
                StandardCopyOption.COPY_ATTRIBUTES);
        link = Files.createSymbolicLink(folder.resolve("link"), Path.of("a checkout/renderfarm"));

        Path maven = Files.createDirectory(folder.resolve("tools")).resolve("mvn");
        Files.writeString(maven, """
                #!/bin/sh
                set -e
                echo built | tee -a builds
                sleep 0.2
                mkdir -p dist/target/renderfarm/bin dist/target/renderfarm/lib
                install api/src/main/program dist/target/renderfarm/bin/renderfarm
                """);
        assertThat(maven.toFile().setExecutable(true)).isTrue();
        processes = new Processes(folder).env("PATH", maven.getParent() + ":" + System.getenv("PATH"));
    }

    @Test
    void manyFirstUsesAtOnceBuildOnceAndKeepStandardOutputClean() throws Exception {
        List<Running> all = Stream.generate(() -> processes.startProgram(link, "a  b"))
                .limit(5)
                .toList();

        assertThat(all).allSatisfy(each -> assertThat(succeeded(each.waitFor())).isEqualTo("first: a  b\n"));
        assertThat(processes.runProgram(link).err()).isEmpty();
        assertThat(Files.readAllLines(checkout.resolve("builds"))).hasSize(1);
    }

    @Test
    void anEditIsBuiltBesideTheBuildThatMayStillBeRunning() throws Exception {
        succeeded(processes.runProgram(link));
        Path earlier = checkout.resolve("target/launcher/current").toRealPath();

        Files.writeString(source, "#!/bin/sh\necho second\n");

        assertThat(succeeded(processes.runProgram(link))).isEqualTo("second\n");
        assertThat(earlier.resolve("bin/renderfarm")).content().contains("first");
    }

    @Test
    void aFailedBuildRunsNothingStale() throws Exception {
        succeeded(processes.runProgram(link));

        Files.delete(source);

        Processes.Result result = processes.runProgram(link);
        assertThat(result.exit()).isEqualTo(2);
        assertThat(result.out()).isEmpty();
        assertThat(result.err()).contains("the build failed");
    }
}
