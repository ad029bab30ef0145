package io.renderfarm.dist.launcher;

import static io.renderfarm.dist.rig.Batch.succeeded;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.dist.rig.Batch;
import io.renderfarm.dist.rig.Processes;
import io.renderfarm.dist.rig.Running;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The distribution's launcher. */
@EnabledOnOs(value = OS.LINUX, disabledReason = "it reads /proc and uses GNU tools")
class LauncherIT {
    @TempDir
    private Path folder;

    @AutoClose
    private Processes processes;

    @BeforeEach
    void prepare() {
        processes = new Processes(folder).asShipped();
    }

    @Test
    void throughASymlinkItBecomesTheJvmWithTheUsersFlags() throws Exception {
        Path link = Files.createSymbolicLink(
                folder.resolve("a link"), folder.toRealPath().relativize(Processes.LAUNCHER.toRealPath()));
        processes.env("RENDERFARM_JAVA_OPTS", "-XX:+UseParallelGC -Dstar=*").env("MALLOC_ARENA_MAX", null);

        Running registry = processes.startProgram(link, "registry", "--port", 0).awaitReady();

        Files.delete(link);
        Path process = Path.of("/proc/" + registry.pid());
        assertThat(process.resolve("exe").toRealPath()).hasFileName("java");
        assertThat(Files.readString(process.resolve("cmdline")).split("\0")).contains("-XX:+UseParallelGC", "-Dstar=*");
        assertThat(new String(Files.readAllBytes(process.resolve("environ")), UTF_8).split("\0"))
                .contains("MALLOC_ARENA_MAX=2");
    }

    @Test
    void namesInAnyScriptWorkInTheCLocaleAndInOneThatIsNotInstalled() throws Exception {
        // Through the shell, so that this JVM's own locale does not matter.
        String job = "name=$(printf 'Z\\303\\274rich \\346\\235\\261.jpg'); mkdir -p in; cp \"$1\" \"in/$name\";"
                + " \"$0\" submit \"in/$name\" -o \"$2\" --size 16 -q && test -s \"$2/16/$name\"";
        Path photo = Batch.photos(folder.resolve("photos"), 1).resolve("set 0/0.jpg");

        succeeded(processes.env("LC_ALL", "C").runProgram("sh", "-c", job, Processes.LAUNCHER, photo, "a"));
        processes.env("LC_ALL", null).env("LANG", "C.UTF-8").env("LC_TIME", "xx_XX.UTF-8");
        succeeded(processes.runProgram("sh", "-c", job, Processes.LAUNCHER, photo, "b"));
    }

    @Test
    void aMissingJavaIsNamed() {
        Processes.Result result = processes.env("JAVA_HOME", folder.toString()).run("--version");

        assertThat(result.exit()).isEqualTo(2);
        assertThat(result.err()).contains("no java in " + folder);
    }

    @Test
    void theClassArchiveIsMadeOnceUnderARaceAndNoDamageToItIsNoticed() throws Exception {
        Path home = copyOfDistribution();
        Batch.photos(folder.resolve("photos"), 1);
        List<Running> racing =
                Stream.of("a", "b", "c").map(out -> submit(home, out)).toList();
        racing.forEach(LauncherIT::assertQuietSuccess);
        assertThat(archives(home.resolve("lib"))).hasSize(1);
        Path archive = archives(home.resolve("lib")).get(0);
        assertThat(startsFromArchive(List.of(), home)).isTrue();

        // Older than the archive, so that only the JVM can tell that it has changed.
        Files.setLastModifiedTime(home.resolve("lib/renderfarm.jar"), FileTime.from(Instant.EPOCH.plusSeconds(99)));
        assertQuietSuccess(submit(home, "d"));

        byte[] content = Files.readAllBytes(archive);
        Files.delete(archive);
        Files.write(archive, Arrays.copyOf(content, content.length / 2));
        assertQuietSuccess(submit(home, "e"));
    }

    @Test
    void aReadOnlyInstallKeepsItsArchiveInTheUsersCacheOrDoesWithout() throws Exception {
        Path home = copyOfDistribution();
        assertThat(home.resolve("lib").toFile().setWritable(false, false)).isTrue();
        List<String> unprivileged = System.getProperty("user.name").equals("root")
                ? List.of("setpriv", "--bounding-set=-dac_override", "--inh-caps=-dac_override")
                : List.of();
        Object[] command = {unprivileged, home.resolve("bin/renderfarm"), "submit", "--help"};

        processes.env("XDG_CACHE_HOME", home.resolve("lib/cache").toString());
        assertQuietSuccess(processes.startProgram(command));
        assertThat(startsFromArchive(unprivileged, home)).isFalse();

        processes.env("XDG_CACHE_HOME", folder.resolve("my cache").toString());
        assertQuietSuccess(processes.startProgram(command));
        assertThat(startsFromArchive(unprivileged, home)).isTrue();
        assertThat(archives(home.resolve("lib"))).isEmpty();
    }

    @Test
    void everyOtherJdkOnThisMachineRunsAJobWithoutAWord() throws Exception {
        Set<Path> homes =
                new TreeSet<>(Set.of(Path.of(System.getProperty("java.home")).toRealPath()));
        for (File jdk : Objects.requireNonNullElse(new File("/usr/lib/jvm").listFiles(), new File[0])) {
            Path release = jdk.toPath().resolve("release");
            if (Files.exists(release)
                    && Files.readString(release).matches("(?s).*JAVA_VERSION=\"(1[7-9]|[2-9]\\d).*")) {
                homes.add(jdk.toPath().toRealPath());
            }
        }
        Batch.photos(folder.resolve("photos"), 1);

        for (Path home : homes) {
            processes.env("JAVA_HOME", home.toString());
            assertQuietSuccess(submit(Processes.DISTRIBUTION, "out-" + home.getFileName()));
        }
    }

    private Path copyOfDistribution() throws IOException {
        Path home = Files.createDirectory(folder.resolve("moved"));
        succeeded(processes.runProgram("cp", "-R", Processes.DISTRIBUTION.resolve("bin"), home));
        // Not the class-data archive, which another test may be writing.
        try (Stream<Path> lib = Files.list(Processes.DISTRIBUTION.resolve("lib"))) {
            List<Path> shipped = lib.filter(
                            file -> !file.getFileName().toString().startsWith("classes-"))
                    .toList();
            succeeded(processes.runProgram("cp", "-R", shipped, Files.createDirectory(home.resolve("lib"))));
        }
        return home;
    }

    private static List<Path> archives(Path lib) throws IOException {
        try (Stream<Path> files = Files.list(lib)) {
            return files.filter(file -> file.toString().endsWith(".jsa")).toList();
        }
    }

    private Running submit(Path home, String out) {
        return processes.startProgram(
                home.resolve("bin/renderfarm"), "submit", "photos", "-o", out, "--size", 16, "-q", "--json");
    }

    /** Whether libvips is installed is not the launcher's business. */
    private static void assertQuietSuccess(Running running) {
        assertThat(succeeded(running.waitFor())).matches("(?s)(\\{.*}\\s*|Usage:.*)");
        assertThat(running.err().lines()).allMatch(line -> line.contains("libvips"));
    }

    private boolean startsFromArchive(List<String> prefix, Path home) {
        processes.env("RENDERFARM_JAVA_OPTS", "-Xlog:class+load");
        String loaded = succeeded(processes.runProgram(prefix, home.resolve("bin/renderfarm"), "--version"));
        processes.env("RENDERFARM_JAVA_OPTS", null);
        return loaded.contains("cli.Main source: shared objects file");
    }
}
