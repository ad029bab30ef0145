package io.renderfarm.bench.farm;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A process of the benchmark's. Its output goes to a file. */
final class Child {
    private static final Duration PATIENCE = Duration.ofMinutes(20);

    private final Process process;
    private final Path log;
    private final long startNanos = System.nanoTime();

    Child(List<String> command, Map<String, String> environment, Path log) throws IOException {
        ProcessBuilder builder =
                new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile());
        builder.environment().remove("RENDERFARM_REGISTRY");
        builder.environment().remove("RENDERFARM_TLS");
        builder.environment().putAll(environment);
        this.process = builder.start();
        this.log = log;
    }

    /** Waits for it to end well, and returns the seconds since its start. */
    double seconds() throws IOException, InterruptedException {
        if (!process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS) || process.exitValue() != 0) {
            throw new IOException("a process failed:\n" + output());
        }
        return (System.nanoTime() - startNanos) / 1e9;
    }

    /** Waits for a registry or worker to say that it is ready, and returns its address. */
    String address() throws IOException, InterruptedException {
        while (process.isAlive() && System.nanoTime() - startNanos < PATIENCE.toNanos()) {
            Matcher ready = Pattern.compile("ready at (\\S+)").matcher(output());
            if (ready.find()) {
                return ready.group(1);
            }
            Thread.sleep(20);
        }
        throw new IOException("a process did not get ready:\n" + output());
    }

    /** A count from the JSON summary of {@code submit}. */
    int count(String field) throws IOException {
        Matcher value = Pattern.compile("\"" + field + "\": ?(\\d+)").matcher(output());
        if (!value.find()) {
            throw new IOException("no " + field + " in:\n" + output());
        }
        return Integer.parseInt(value.group(1));
    }

    /** Megabytes of a field of Linux's status file: VmRSS for now, VmHWM for the peak. */
    double megabytes(String field) throws IOException {
        String line = Files.readAllLines(Path.of("/proc/" + process.pid() + "/status")).stream()
                .filter(each -> each.startsWith(field + ":"))
                .findFirst()
                .orElseThrow();
        return Long.parseLong(line.replaceAll("\\D", "")) * 1024 / 1e6;
    }

    /** Waits for it to end, and returns the last peak of its resident memory that was seen. */
    double peakMegabytes() throws InterruptedException {
        double peak = 0;
        try {
            while (!endsWithin(Duration.ofMillis(20))) {
                peak = megabytes("VmHWM");
            }
        } catch (IOException | NoSuchElementException ended) {
            // It ended between the two looks.
        }
        return peak;
    }

    boolean endsWithin(Duration time) throws InterruptedException {
        return process.waitFor(time.toMillis(), TimeUnit.MILLISECONDS);
    }

    String output() throws IOException {
        return new String(Files.readAllBytes(log), UTF_8);
    }

    /** SIGKILL. */
    void kill() {
        process.destroyForcibly().onExit().join();
    }
}
