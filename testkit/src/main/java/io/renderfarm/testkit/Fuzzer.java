package io.renderfarm.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Runs Jazzer, a coverage-guided fuzzer, in a JVM of its own. With {@code -Dfuzz} it makes a fixed number of inputs from
 * a fixed seed. With {@code -Dfuzz=SECONDS}, which {@code bench/fuzz} passes, it searches at random for that long, and
 * goes on from the inputs that earlier searches kept under {@code target/fuzz}. With neither, the test is skipped.
 */
public final class Fuzzer {
    private static final Pattern FINISHED = Pattern.compile("(?m)^#\\d+\\s+DONE +cov: [1-9].*");

    private Fuzzer() {}

    /** Skips the test unless fuzzing was asked for. Call it before making seeds. */
    public static void requireEnabled() {
        assumeTrue(System.getProperty("fuzz") != null, "needs -Dfuzz");
    }

    /** Writes the input to a file in the fuzzer's own folder, for a parser that reads only files. */
    public static Path asFile(String name, byte[] input) throws IOException {
        Path file = Path.of(name).toAbsolutePath();
        Files.createDirectories(file.resolveSibling("."));
        return Files.write(file, input);
    }

    public static List<byte[]> texts(String... texts) {
        return Stream.of(texts).map(text -> text.getBytes(UTF_8)).toList();
    }

    /**
     * Fails the test if an input makes the target throw, run out of 512 MB of heap, or take a minute.
     *
     * @param name of the folder that holds this search's log, inputs and findings
     * @param target a public class with {@code public static void fuzzerTestOneInput(byte[])}
     * @param briefRuns how many inputs the brief run tries
     * @param seeds sound inputs, from which the others are made
     */
    public static void run(String name, Class<?> target, int briefRuns, List<byte[]> seeds)
            throws IOException, InterruptedException {
        requireEnabled();
        Integer seconds = Integer.getInteger("fuzz");
        Path root = Path.of(System.getProperty("renderfarm.root"), "target/fuzz");
        Path folder = root.toAbsolutePath().normalize().resolve(seconds == null ? "brief-" + name : name);
        if (seconds == null) {
            delete(folder);
        }
        Path inputs = Files.createDirectories(folder.resolve("inputs"));
        Path findings = Files.createDirectories(folder.resolve("findings"));
        for (int i = 0; i < seeds.size(); i++) {
            Files.write(inputs.resolve("seed-" + i), seeds.get(i));
        }

        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx512m",
                "-XX:+UseSerialGC",
                "-XX:-OmitStackTraceInFastThrow",
                "-XX:+EnableDynamicAgentLoading",
                seconds == null ? "-XX:TieredStopAtLevel=1" : "-XX:+TieredCompilation",
                "-Djava.awt.headless=true",
                "-Dorg.slf4j.simpleLogger.defaultLogLevel=off",
                "-cp",
                System.getProperty("java.class.path"),
                "com.code_intelligence.jazzer.Jazzer",
                "--target_class=" + target.getName(),
                "--instrumentation_includes=io.renderfarm.**",
                "-artifact_prefix=" + findings + "/",
                "-max_len=16384",
                "-timeout=60",
                "-report_slow_units=60"));
        command.addAll(
                seconds == null ? List.of("-seed=1", "-runs=" + briefRuns) : List.of("-max_total_time=" + seconds));
        // Earlier findings are tried again first, so the search fails until they are mended.
        command.addAll(List.of(inputs.toString(), findings.toString()));
        ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
        builder.environment().put("RENDERFARM_LIBVIPS", "none");

        ToolRun run = ToolRun.of(builder, ToolRun.PATIENCE.plus(Duration.ofSeconds(seconds == null ? 0 : seconds)));
        Path log = Files.writeString(folder.resolve("log"), run.output());
        var finished = FINISHED.matcher(run.output());
        if (run.exit() != 0 || !finished.find()) {
            String output = run.output();
            int start = Math.max(output.indexOf("== Java Exception"), output.indexOf("ALARM"));
            throw new AssertionError("the input is in " + findings + ", and the log is " + log + "\n"
                    + output.substring(start >= 0 ? start : Math.max(0, output.length() - 2000)));
        }
        System.out.println("fuzzed " + name + ": " + finished.group());
    }

    private static void delete(Path folder) throws IOException {
        if (Files.exists(folder)) {
            try (Stream<Path> paths = Files.walk(folder)) {
                for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
                    Files.delete(path);
                }
            }
        }
    }
}
