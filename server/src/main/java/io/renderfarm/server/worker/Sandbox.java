package io.renderfarm.server.worker;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.renderfarm.api.Cause;
import io.renderfarm.api.internal.spi.WorkerSettings;
import io.renderfarm.api.wire.Attempt;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.RenderInput;
import io.renderfarm.server.imaging.pipeline.Rendered;
import java.io.File;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.net.URL;
import java.net.URLClassLoader;
import java.net.URLDecoder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A child JVM that renders one picture at a time. If it dies, that picture alone is to blame, and the worker lives. It
 * contains crashes and hangs; it is no security boundary.
 */
final class Sandbox {
    /** SIGHUP, SIGINT and SIGTERM reach a whole process group, and say nothing of the picture. */
    private static final Set<Integer> STOPPED_BY_USER = Set.of(129, 130, 143);

    private final Process process;
    private final SandboxMessage.Pipe pipe;
    private SandboxMessage.@Nullable Setup pendingSetup;

    Sandbox(WorkerSettings settings) throws IOException {
        process = new ProcessBuilder(command())
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        pipe = new SandboxMessage.Pipe(process.getInputStream(), process.getOutputStream());
        pendingSetup = new SandboxMessage.Setup(
                settings.engine(),
                settings.limits(),
                settings.plugins().stream().map(Path::toString).toList());
    }

    private static List<String> command() {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx" + Runtime.getRuntime().maxMemory() / 1024 + "k",
                "-XX:+UseSerialGC",
                "-XX:+SuppressFatalErrorMessage",
                "-XX:-CreateCoredumpOnCrash",
                "-Xlog:disable",
                "-XX:+DisplayVMOutputToStderr",
                "-XX:-UsePerfData",
                "-Djava.awt.headless=true"));
        for (String flag : ManagementFactory.getRuntimeMXBean().getInputArguments()) {
            if ((flag.startsWith("-D") && !flag.startsWith("-Dcom.sun.management"))
                    || flag.startsWith("--enable-native-access")
                    || flag.startsWith("--add-")) {
                command.add(flag);
            }
        }
        command.addAll(List.of(
                "-cp",
                classPath(),
                SandboxMain.class.getName(),
                Long.toString(ProcessHandle.current().pid())));
        return command;
    }

    /** Build tools and servers load a program through a class loader of their own, not from the JVM's class path. */
    private static String classPath() {
        Stream<URL> own = Sandbox.class.getClassLoader() instanceof URLClassLoader loader
                ? Stream.of(loader.getURLs())
                : Stream.empty();
        return Stream.concat(
                        own.filter(url -> url.getProtocol().equals("file"))
                                .map(url -> URLDecoder.decode(url.getPath().replace("+", "%2B"), UTF_8)),
                        Stream.of("java.class.path", "jdk.module.path").map(name -> System.getProperty(name, "")))
                .filter(entry -> !entry.isEmpty())
                .collect(Collectors.joining(File.pathSeparator));
    }

    Rendered render(RenderInput input, RunningAttempt run) throws RenderException, InterruptedException {
        run.onStop(this::kill);
        try {
            awaitStart(run);
            Attempt request = run.attempt.request;
            pipe.send(new SandboxMessage.Render(input, request.recipes(), request.engine(), request.variables()));
            while (true) {
                SandboxMessage message = pipe.receive();
                if (message instanceof SandboxMessage.Done done) {
                    return done.rendered();
                }
                serve(message, run);
            }
        } catch (IOException e) {
            boolean exited = process.waitFor(1, TimeUnit.SECONDS);
            kill();
            String how = exited ? " (exit status " + process.exitValue() + ")" : "";
            if (pendingSetup != null || (exited && STOPPED_BY_USER.contains(process.exitValue()))) {
                throw new RenderException(
                        Cause.WORKER_FAULT, "the worker's child process did not start, or was stopped" + how);
            }
            throw new RenderException(Cause.CRASH, "it crashes the process that renders it" + how);
        } finally {
            run.onStop(() -> {});
        }
    }

    private void awaitStart(RunningAttempt run) throws IOException, RenderException {
        if (pendingSetup != null) {
            pipe.send(pendingSetup);
            pipe.receive();
            pendingSetup = null;
            run.restartDeadline();
        }
    }

    private void serve(SandboxMessage message, RunningAttempt run) throws IOException, InterruptedException {
        try {
            if (message instanceof SandboxMessage.Question question) {
                pipe.send(new SandboxMessage.Answer(question.ask(run)));
            } else if (message instanceof SandboxMessage.Notice notice) {
                notice.tell(run);
            }
        } catch (RenderException e) {
            pipe.send(new SandboxMessage.Refused(e.kind(), e.reason()));
        }
    }

    boolean alive() {
        return process.isAlive();
    }

    void kill() {
        process.destroyForcibly();
    }
}
