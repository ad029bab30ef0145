package io.renderfarm.dist.rig;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;

/**
 * Runs the built distribution, or any other program, as real processes. Closing it kills all that it started, and
 * their children.
 */
public final class Processes implements AutoCloseable {
    /** The checkout. */
    public static final Path ROOT =
            Path.of(System.getProperty("renderfarm.root")).toAbsolutePath().normalize();

    public static final Path DISTRIBUTION = ROOT.resolve("dist/target/renderfarm");
    public static final Path LAUNCHER = DISTRIBUTION.resolve("bin/renderfarm");

    /** How long any wait may take. It only ends a test that has already failed. */
    public static final Duration PATIENCE = Duration.ofMinutes(3);

    /** Few processes of a test live long enough to repay the optimising compiler's work. */
    private static final String QUICK_COMPILER_ONLY = "-XX:TieredStopAtLevel=1";

    private final Path folder;
    private final Map<String, String> environment = new HashMap<>();
    private final List<Running> started = new CopyOnWriteArrayList<>();
    private boolean asShipped;

    /** Processes run in {@code folder}, and their output is kept under it, in {@code .logs}. */
    public Processes(Path folder) {
        this.folder = folder;
    }

    /** A process that has ended. */
    public record Result(int exit, String out, String err) {}

    /** Sets a variable for the processes started from now on; null unsets it. */
    public Processes env(String name, String value) {
        environment.put(name, value);
        return this;
    }

    /** From now on {@code renderfarm} gets no JVM flag but the launcher's and the test's own. */
    public Processes asShipped() {
        asShipped = true;
        return this;
    }

    /** Runs {@code renderfarm} to its end. Arguments are turned into text, and lists are spread. */
    public Result run(Object... arguments) {
        return start(arguments).waitFor();
    }

    /** Starts {@code renderfarm}. */
    public Running start(Object... arguments) {
        return startProgram(LAUNCHER, List.of(arguments));
    }

    /** Runs any program to its end. */
    public Result runProgram(Object... command) {
        return startProgram(command).waitFor();
    }

    /** Starts any program. */
    public Running startProgram(Object... command) {
        try {
            Path logs = Files.createDirectories(folder.resolve(".logs"));
            Path out = Files.createTempFile(logs, "", ".out");
            Path err = Files.createTempFile(logs, "", ".err");
            ProcessBuilder builder = new ProcessBuilder(words(List.of(command)).toList())
                    .directory(folder.toFile())
                    .redirectOutput(out.toFile())
                    .redirectError(err.toFile());
            builder.environment()
                    .keySet()
                    .removeIf(name -> name.startsWith("RENDERFARM_") && !name.equals("RENDERFARM_LIBVIPS"));
            builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
            environment.forEach((name, value) -> builder.environment().compute(name, (same, old) -> value));
            if (!asShipped) {
                builder.environment()
                        .merge("RENDERFARM_JAVA_OPTS", QUICK_COMPILER_ONLY, (own, quick) -> quick + " " + own);
            }
            Running running = new Running(builder.command(), builder.start(), out, err);
            started.add(running);
            return running;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Stream<String> words(Object value) {
        return value instanceof Collection<?> many
                ? many.stream().flatMap(Processes::words)
                : Stream.of(value.toString());
    }

    /** Starts a registry on loopback, at a free port unless the options name one, and waits until it is ready. */
    public Running registry(Object... options) {
        List<Object> port = List.of(options).contains("--port") ? List.of() : List.of("--port", 0);
        return start("registry", "--bind", "127.0.0.1", port, List.of(options)).awaitReady();
    }

    /** Starts a worker and waits until the registry has accepted it. */
    public Running worker(Running registry, String name, Object... options) {
        return start("worker", "--registry", registry.address(), "--name", name, List.of(options))
                .awaitReady();
    }

    /** A loopback port that nothing listens on. */
    public static int freePort() {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        started.forEach(Running::kill);
    }
}
