package io.renderfarm.dist.lifecycle;

import static io.renderfarm.dist.rig.Verbs.verb;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.renderfarm.dist.rig.Batch;
import io.renderfarm.dist.rig.Processes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;

/** The detached jobs of a test. They are nobody's children, so closing this finds them by name and kills them. */
final class Detached implements AutoCloseable {
    private final List<String> names = new CopyOnWriteArrayList<>();

    /** The name that {@code submit --detach} or {@code resume} printed. */
    String named(Processes.Result result) {
        return add(Batch.succeeded(result).strip());
    }

    String add(String name) {
        assertThat(name).matches("[0-9a-f]{12}");
        names.add(name);
        return name;
    }

    /** The job's entry in {@code jobs --json}; empty if it has none. */
    static Map<?, ?> listed(String name, String... options) {
        String[] words =
                Stream.concat(Stream.of("jobs", "--json"), Stream.of(options)).toArray(String[]::new);
        return ((List<?>) Batch.json(Batch.succeeded(verb(words))).get("jobs"))
                .stream()
                        .<Map<?, ?>>map(job -> (Map<?, ?>) job)
                        .filter(job -> name.equals(job.get("job")))
                        .findFirst()
                        .orElse(Map.of());
    }

    static void awaitField(String name, String field, Object value, String... options) {
        await().atMost(Processes.PATIENCE)
                .untilAsserted(
                        () -> assertThat(listed(name, options).get(field)).isEqualTo(value));
    }

    /** The job's summary as {@code wait --json} prints it, with the exit code. */
    static Processes.Result awaitEnd(String name) {
        await().atMost(Processes.PATIENCE).until(() -> listed(name).get("ended") != null);
        return verb("wait", name, "--json");
    }

    static Path log(String name) {
        return Path.of((String) listed(name).get("log"));
    }

    static String logged(String name) throws IOException {
        return Files.readString(log(name));
    }

    /** The processes whose last argument, the job's folder, holds this text. */
    static List<ProcessHandle> processes(String text) {
        return ProcessHandle.allProcesses()
                .filter(process -> process.info()
                        .arguments()
                        .filter(words -> words.length > 1
                                && words[words.length - 2].endsWith(".Detaching")
                                && words[words.length - 1].contains(text))
                        .isPresent())
                .toList();
    }

    static void kill(String text) {
        processes(text).forEach(ProcessHandle::destroyForcibly);
        await().atMost(Processes.PATIENCE).until(() -> processes(text).isEmpty());
    }

    @Override
    public void close() {
        names.forEach(Detached::kill);
    }
}
