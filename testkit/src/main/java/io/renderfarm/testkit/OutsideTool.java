package io.renderfarm.testkit;

import static org.junit.jupiter.api.Assumptions.abort;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Someone else's program, which a test uses to make an input or to judge an output. A name on the PATH proves nothing:
 * Windows has a {@code convert} that converts disks. So a program is used only once it has said what it is, and a test
 * that asks for one that is missing, or is something else, is skipped with that reason.
 *
 * <p>To use a further program, add it to {@link ToolSignature} and its package to {@code .ci/install}.
 */
public final class OutsideTool {
    private static final Map<String, ToolSearch.Result> SEARCHED = new ConcurrentHashMap<>();

    private OutsideTool() {}

    /** The words that start a program, such as {@code /usr/bin/magick} for {@code convert}. Skips if there is none. */
    public static List<String> command(String name) {
        ToolSearch.Result result = search(name);
        return result.command().isEmpty() ? abort(result.reason()) : result.command();
    }

    /** Skips the test unless all of these programs are there. */
    public static void require(String... names) {
        Arrays.stream(names).forEach(OutsideTool::command);
    }

    /** Whether a program is there, for a test that has something to check either way. */
    public static boolean isInstalled(String name) {
        return !search(name).command().isEmpty();
    }

    /**
     * Runs a program in a folder, and fails the test unless it exits with 0.
     *
     * @return what it printed, on standard output and standard error
     */
    public static String run(Path folder, String name, String... arguments) throws IOException, InterruptedException {
        List<String> words = new ArrayList<>(command(name));
        words.addAll(List.of(arguments));
        ToolRun run = ToolRun.of(new ProcessBuilder(words).directory(folder.toFile()));
        if (run.exit() != 0) {
            throw new AssertionError(String.join(" ", words) + " exited with " + run.exit() + ": " + run.output());
        }
        return run.output();
    }

    /** As {@link #run}, for a command whose words are separated by single spaces. */
    public static String runLine(Path folder, String line) throws IOException, InterruptedException {
        String[] words = line.split(" ", -1);
        return run(folder, words[0], Arrays.copyOfRange(words, 1, words.length));
    }

    private static ToolSearch.Result search(String name) {
        String path = Objects.requireNonNullElse(System.getenv("PATH"), "");
        return SEARCHED.computeIfAbsent(name, same -> ToolSearch.on(path, name));
    }
}
