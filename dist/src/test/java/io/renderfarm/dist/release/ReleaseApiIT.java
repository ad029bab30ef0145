package io.renderfarm.dist.release;

import static io.renderfarm.dist.rig.Batch.succeeded;
import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.dist.rig.Processes;
import io.renderfarm.dist.rig.Running;
import io.renderfarm.dist.rig.Submitted;
import japicmp.cmp.JApiCmpArchive;
import japicmp.cmp.JarArchiveComparator;
import japicmp.cmp.JarArchiveComparatorOptions;
import japicmp.config.Options;
import japicmp.filter.JavaDocLikeClassFilter;
import japicmp.filter.JavadocLikePackageFilter;
import japicmp.model.AccessModifier;
import japicmp.model.JApiClass;
import japicmp.output.OutputFilter;
import japicmp.output.stdout.StdoutOutputGenerator;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** Java code that was written against a release still compiles, links and runs. */
@ParameterizedClass
@MethodSource("io.renderfarm.dist.release.Release#all")
class ReleaseApiIT {
    private static final List<String> SUPPORTED =
            List.of("io.renderfarm.api", "io.renderfarm.api.plugin", "io.renderfarm.client.tracker");

    /** It is public only so that renderfarm's own packages can call it, and no release has promised it. */
    private static final String UNSUPPORTED = "io.renderfarm.client.tracker.InternalAccess";

    @Parameter
    Release release;

    @TempDir
    Path folder;

    private static List<Path> jars(Path distribution) throws IOException {
        try (Stream<Path> files = Files.list(distribution.resolve("lib"))) {
            return files.filter(file -> file.toString().endsWith(".jar")).toList();
        }
    }

    private static List<JApiCmpArchive> ours(Path distribution) throws IOException {
        return jars(distribution).stream()
                .filter(jar -> jar.getFileName().toString().matches("renderfarm-(api|client)-.*"))
                .map(jar -> new JApiCmpArchive(jar.toFile(), "n.a."))
                .toList();
    }

    @Test
    void theSupportedPackagesAreCompatibleInSourceAndInBinary() throws IOException {
        JarArchiveComparatorOptions options = new JarArchiveComparatorOptions();
        options.setAccessModifier(AccessModifier.PROTECTED);
        options.setClassPathMode(JarArchiveComparatorOptions.ClassPathMode.TWO_SEPARATE_CLASSPATHS);
        options.setOldClassPath(
                jars(release.distribution()).stream().map(Path::toString).toList());
        options.setNewClassPath(
                jars(Processes.DISTRIBUTION).stream().map(Path::toString).toList());
        SUPPORTED.forEach(name -> options.getFilters().getIncludes().add(new JavadocLikePackageFilter(name, true)));
        options.getFilters().getExcludes().add(new JavaDocLikeClassFilter(UNSUPPORTED));

        List<JApiClass> compared =
                new JarArchiveComparator(options).compare(ours(release.distribution()), ours(Processes.DISTRIBUTION));

        assertThat(compared)
                .extracting(JApiClass::getFullyQualifiedName)
                .contains(
                        "io.renderfarm.api.Format",
                        "io.renderfarm.api.plugin.FilterPlugin",
                        "io.renderfarm.client.tracker.FarmTracker");
        Options visible = Options.newDefault();
        visible.setAccessModifier(AccessModifier.PROTECTED);
        visible.setOutputOnlyModifications(true);
        // Until it is filtered, the comparison also holds what is package-private.
        new OutputFilter(visible).filter(compared);
        assertThat(compared)
                .filteredOn(type -> !type.isBinaryCompatible() || !type.isSourceCompatible())
                .extracting(JApiClass::getFullyQualifiedName)
                .as(new StdoutOutputGenerator(visible, new ArrayList<>(compared))::generate)
                .isEmpty();
    }

    @Test
    void aPluginAndAProgramThatWereCompiledAgainstTheReleaseRun() throws IOException {
        Path lib = release.distribution().resolve("lib");
        Path examples = release.checkout().resolve("examples");
        Path program = examples.resolve("library/src/main/java/example/LoadAnimation.java");
        String client = String.join(
                ":", jars(release.distribution()).stream().map(Path::toString).toList());
        assertThat(ToolProvider.getSystemJavaCompiler()
                        .run(null, null, null, "-proc:none", "-cp", client, "-d", folder + "/classes", "" + program))
                .isZero();
        for (String name : List.of("a.png", "b.png", "c.png")) {
            Submitted.picture(folder.resolve("photos").resolve(name));
        }

        try (Release.Command today = Release.todayIn(folder)) {
            Processes processes = today.processes;
            succeeded(processes.runProgram(examples.resolve("plugin/build"), "posterize.jar", lib));
            Running registry = processes.registry();
            processes.worker(registry, "equipped", "--plugins", "posterize.jar");

            succeeded(
                    today.run("submit", "photos", "-o", "out", "-f", "posterize=2", "--registry", registry.address()));
            String printed = succeeded(processes.runProgram(
                    Path.of(System.getProperty("java.home"), "bin", "java"),
                    List.of("-Djava.awt.headless=true", "-cp", "classes:" + Processes.DISTRIBUTION + "/lib/*"),
                    List.of("example.LoadAnimation", registry.address(), "photos")));

            assertThat(printed).contains("background: 1280x853", "frames: 2 complete, 0 errored");
        }
        int[] pixels = ImageIO.read(folder.resolve("out/a.png").toFile()).getRGB(0, 0, 120, 80, null, 0, 120);
        assertThat(Arrays.stream(pixels)
                        .flatMap(pixel -> IntStream.of(pixel & 255, (pixel >> 8) & 255, (pixel >> 16) & 255))
                        .distinct())
                .containsExactlyInAnyOrder(0, 255);
    }
}
