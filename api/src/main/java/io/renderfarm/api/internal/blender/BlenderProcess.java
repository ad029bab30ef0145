package io.renderfarm.api.internal.blender;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.renderfarm.api.internal.Threads;
import io.renderfarm.api.internal.json.Json;
import io.renderfarm.api.internal.text.Reasons;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.net.URL;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A Blender that runs one of our scripts and answers its requests, one at a time. It ends by itself when this process
 * does. All that it prints is bounded, as a .blend file can run code in it.
 */
public final class BlenderProcess implements AutoCloseable {
    /** How long Blender may neither print nor compute. */
    public static final Duration USUAL_SILENCE = Duration.ofMinutes(5);

    private static final Duration POLL = Duration.ofMillis(250);
    private static final Duration EXIT = Duration.ofSeconds(5);
    private static final int LONGEST_LINE = 1 << 16;
    private static final String REPLY = "renderfarm:";
    private static final Json ENDED = new Json();

    /** In the order in which they import each other. */
    private static final List<String> SHARED_MODULES =
            List.of("renderfarm_protocol", "renderfarm_references", "renderfarm_project", "renderfarm_outputs");

    /** Takes the scripts from standard input, so that they need no file that a confined Blender can see. */
    private static final String LOADER = """
            import json, sys, types
            for name, text in json.loads(sys.stdin.buffer.readline()).items():
                module = sys.modules[name] = types.ModuleType(name)
                exec(compile(text, name + ".py", "exec"), vars(module))
            """;

    private final Process process;
    private final Duration silence;
    private final BlenderLog log = new BlenderLog();
    private final BlockingQueue<Json> replies = new LinkedBlockingQueue<>(1_024);
    private final Thread reader;
    private volatile Consumer<String> listener = line -> {};

    /**
     * Starts it.
     *
     * @param builder its command ends with Blender's program, or with options for that
     * @param script a Python file among the resources
     */
    public BlenderProcess(ProcessBuilder builder, @Nullable URL script, Duration silence) throws IOException {
        Json modules = new Json();
        for (String name : SHARED_MODULES) {
            modules.put(name, read(BlenderProcess.class.getResource(name + ".py")));
        }
        modules.put("renderfarm_script", read(script));
        List<String> command = new ArrayList<>(builder.command());
        command.addAll(List.of("--background", "--factory-startup", "--disable-autoexec", "-noaudio"));
        command.addAll(List.of("--python-exit-code", "1", "--python-expr", LOADER));
        this.silence = silence;
        builder.command(command).redirectErrorStream(true);
        CompletableFuture<Process> started = new CompletableFuture<>();
        reader = Threads.start("blender", () -> startAndRead(builder, started));
        try {
            process = started.join();
        } catch (CompletionException e) {
            throw new IOException(Reasons.of(Reasons.root(e)), e);
        }
        send(modules);
    }

    /** On one thread, as bubblewrap ends with the thread that started it, and this one lasts as long as Blender. */
    private void startAndRead(ProcessBuilder builder, CompletableFuture<Process> started) {
        try {
            started.complete(builder.start());
        } catch (IOException | RuntimeException e) {
            started.completeExceptionally(e);
            return;
        }
        readOutput(started.join().getInputStream());
    }

    private static String read(@Nullable URL resource) throws IOException {
        try (InputStream in =
                requireNonNull(resource, "a script is missing from the jar").openStream()) {
            return new String(in.readAllBytes(), UTF_8);
        }
    }

    /** Calls a function of the script, and returns its first reply. {@code lines} hears what Blender prints from now on. */
    public Json ask(String verb, Json arguments, Consumer<String> lines) throws BlenderException, InterruptedException {
        listener = lines;
        send(new Json().put("verb", verb).putAll(arguments));
        return nextReply();
    }

    private void send(Json request) {
        try {
            request.writeLine(process.getOutputStream());
        } catch (IOException e) {
            // It has ended, and the wait for its reply will say how.
        }
    }

    /** Waits for as long as Blender prints or computes. The time is counted in polls, so a laptop's sleep is not held against it. */
    public Json nextReply() throws BlenderException, InterruptedException {
        while (true) {
            long lines = log.count();
            long busy = -1;
            long polls = silence.dividedBy(POLL);
            for (long poll = 1; poll <= polls && log.count() == lines; poll++) {
                Json reply = replies.poll(POLL.toMillis(), TimeUnit.MILLISECONDS);
                if (reply != null) {
                    return checked(reply);
                }
                // No sooner, as it reads the table of all processes.
                busy = poll == polls / 2 ? busyMillis() : busy;
            }
            if (log.count() == lines && busy >= 0 && Math.abs(busyMillis() - busy) < silence.toMillis() / 100) {
                throw fatal("printed and computed nothing for " + silence.toSeconds() + " s");
            }
        }
    }

    private Json checked(Json reply) throws BlenderException, InterruptedException {
        if (reply.equals(ENDED)) {
            boolean exited = process.waitFor(EXIT.toMillis(), TimeUnit.MILLISECONDS);
            throw fatal(exited ? "ended with exit status " + process.exitValue() : "closed its output");
        } else if (reply.find("failure") instanceof String words) {
            throw new BlenderException("Blender says: " + words.replaceAll("\\s*\\R\\s*", " / "), false, log.text());
        }
        return reply;
    }

    private BlenderException fatal(String what) {
        close();
        String words = log.lastWords();
        return new BlenderException(
                "Blender " + what + (words.isEmpty() ? "" : "; its last words: " + words), true, log.text());
    }

    /** The processor time of Blender and of what confines it; negative if the system does not tell. */
    private long busyMillis() {
        return process.info().totalCpuDuration().isEmpty()
                ? -1
                : Stream.concat(Stream.of(process.toHandle()), process.descendants())
                        .flatMap(each -> each.info().totalCpuDuration().stream())
                        .mapToLong(Duration::toMillis)
                        .sum();
    }

    /** Forgets what it has printed so far. */
    public void clearLog() {
        log.clear();
    }

    public String log() {
        return log.text();
    }

    public boolean isAlive() {
        return process.isAlive();
    }

    private void readOutput(InputStream printed) {
        try {
            try (Reader output = new BufferedReader(new InputStreamReader(printed, UTF_8))) {
                StringBuilder line = new StringBuilder();
                for (int next = output.read(); next >= 0; next = output.read()) {
                    if (next == '\n' || next == '\r') {
                        take(line.toString());
                        line.setLength(0);
                    } else if (line.length() < LONGEST_LINE) {
                        line.append((char) next);
                    }
                }
                take(line.toString());
            } catch (IOException e) {
                log.add("its output cannot be read: " + Reasons.of(e));
            }
            replies.put(ENDED);
        } catch (InterruptedException closed) {
            // Nobody waits for a reply any more.
        }
    }

    private void take(String line) throws IOException, InterruptedException {
        if (line.startsWith(REPLY)) {
            replies.put(Json.read(line.substring(REPLY.length())));
        } else if (!line.isBlank()) {
            log.add(line);
            listener.accept(line);
        }
    }

    /** Kills it with all that it has started, and gives it a moment to be gone. */
    @Override
    public void close() {
        List<ProcessHandle> others = process.descendants().toList();
        others.forEach(ProcessHandle::destroyForcibly);
        process.toHandle().destroyForcibly();
        reader.interrupt();
        Threads.await(process.onExit().thenRun(() -> {}), EXIT);
    }
}
