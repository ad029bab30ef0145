package io.renderfarm.client.local;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.renderfarm.api.internal.text.Reasons;
import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Starts a job in a process that outlives the terminal, and stays until that process has checked it. So the sources
 * are searched once, by the process that renders them. {@link Handover} is the other side.
 */
public final class Background implements Closeable {
    /**
     * A session of its own keeps the terminal's signals away. macOS has no setsid command, but it has Perl; with neither,
     * the signals are ignored.
     */
    private static final String NEW_SESSION = """
            trap '' HUP
            command -v setsid >/dev/null && exec setsid "$@"
            perl -MPOSIX -e 1 2>/dev/null && exec perl -MPOSIX -e 'setsid(); exec {$ARGV[0]} @ARGV' -- "$@"
            trap '' INT QUIT TSTP
            exec "$@"
            """;

    private final LocalJob job;
    private final JobLock turn;

    /**
     * What became of the start.
     *
     * @param refusal the exit code of a job that did not pass its check
     * @param said what the job printed meanwhile
     */
    public record Outcome(Optional<Integer> refusal, String said) {}

    private Background(LocalJob job, JobLock turn) {
        this.job = job;
        this.turn = turn;
    }

    /** Waits until nobody else is starting this job, so that of two who resume it at once, the second finds it running. */
    public static Background awaitTurn(LocalJob job) throws IOException {
        return new Background(job, JobLock.take(job.folder().resolve("starting")));
    }

    /**
     * Returns once the job has been accepted or refused. If this process ends first, so does the job's.
     *
     * @param main the class that calls {@link Handover#receive}
     * @param arguments with their secrets
     * @param list a piped list that is not kept with the job
     */
    public Outcome start(Class<?> main, Invocation invocation, List<String> arguments, Optional<byte[]> list)
            throws IOException, InterruptedException {
        job.reserveSpace();
        long logStart = job.log().toFile().length();
        ProcessBuilder builder = new ProcessBuilder(command(main))
                .directory(invocation.folder().toFile())
                .redirectError(ProcessBuilder.Redirect.appendTo(LocalJobs.privateFile(job.log())));
        invocation.restore(builder.environment());
        Process process = builder.start();
        OptionalLong logEnd = Handover.give(process, arguments, list);
        Optional<Integer> refusal = logEnd.isPresent() ? Optional.empty() : Optional.of(process.waitFor());
        String said = logged(logStart, logEnd.orElse(Long.MAX_VALUE));
        if (refusal.isPresent() && !said.endsWith("\n")) {
            requireWritableLog();
        }
        return new Outcome(refusal, said);
    }

    /** A job gives the reason for its refusal through its log, so a full disk would otherwise refuse it in silence. */
    private void requireWritableLog() throws IOException {
        try {
            Files.writeString(job.log(), "\n", StandardOpenOption.APPEND);
        } catch (IOException e) {
            throw new IOException(job.log() + ": cannot be written: " + Reasons.withoutFile(e), e);
        }
    }

    /** This JVM's own command, as the launcher made it, with paths that hold in another folder. */
    private List<String> command(Class<?> main) {
        List<String> command = new ArrayList<>();
        if (Files.isExecutable(Path.of("/bin/sh"))) {
            command.addAll(List.of("/bin/sh", "-c", NEW_SESSION, "sh"));
        }
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
        String classPath = Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
                .map(entry -> new File(entry).getAbsolutePath())
                .collect(Collectors.joining(File.pathSeparator));
        command.addAll(List.of("-cp", classPath, main.getName(), job.folder().toString()));
        return command;
    }

    private String logged(long from, long to) throws IOException {
        try (InputStream log = Files.newInputStream(job.log())) {
            long skipped = log.skip(from);
            return new String(log.readNBytes((int) Math.max(0, Math.min(to - skipped, JobLog.MOST_BYTES))), UTF_8);
        }
    }

    @Override
    public void close() throws IOException {
        turn.close();
    }
}
