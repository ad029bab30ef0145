package io.renderfarm.dist.rig;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A process that {@link Processes} started. */
public final class Running {
    private static final Pattern READY = Pattern.compile("(?m)^(?:registry|worker.*) ready at (\\S+)");

    private final List<String> command;
    private final Process process;
    private final Path out;
    private final Path err;

    Running(List<String> command, Process process, Path out, Path err) {
        this.command = command;
        this.process = process;
        this.out = out;
        this.err = err;
    }

    public long pid() {
        return process.pid();
    }

    public boolean isAlive() {
        return process.isAlive();
    }

    /** Standard output so far. */
    public String out() {
        return read(out);
    }

    /** Standard error so far. */
    public String err() {
        return read(err);
    }

    /** Writes the whole of standard input. */
    public Running input(String text) {
        try (OutputStream in = process.getOutputStream()) {
            in.write(text.getBytes(UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return this;
    }

    /** Waits for a registry's or worker's line that it is ready. */
    public Running awaitReady() {
        awaitOutput(READY);
        return this;
    }

    /** A registry's or worker's {@code HOST:PORT}. */
    public String address() {
        return awaitOutput(READY).group(1);
    }

    /** Waits until standard output or standard error holds a match, and fails if the process ends without one. */
    public Matcher awaitOutput(Pattern pattern) {
        long deadline = System.nanoTime() + Processes.PATIENCE.toNanos();
        while (true) {
            boolean hopeless = !isAlive() || System.nanoTime() > deadline;
            Matcher match = pattern.matcher(out() + "\n" + err());
            if (match.find()) {
                return match;
            }
            if (hopeless) {
                throw new AssertionError("no output like " + pattern + " from " + this);
            }
            ended(Duration.ofMillis(25));
        }
    }

    /** Sends a signal by name: TERM, INT, KILL, STOP, CONT. */
    public void signal(String name) {
        try {
            Process kill = new ProcessBuilder("sh", "-c", "kill -s " + name + " " + pid()).start();
            if (kill.onExit().join().exitValue() != 0) {
                throw new AssertionError("could not send " + name + " to " + this);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public Processes.Result waitFor() {
        if (!ended(Processes.PATIENCE)) {
            throw new AssertionError("still running: " + this);
        }
        return new Processes.Result(process.exitValue(), out(), err());
    }

    /** Kills it and its children, and waits until it is gone. */
    public void kill() {
        if (isAlive()) {
            List<ProcessHandle> children = process.descendants().toList();
            process.destroyForcibly();
            children.forEach(ProcessHandle::destroyForcibly);
            waitFor();
        }
    }

    private boolean ended(Duration within) {
        try {
            return process.waitFor(within.toMillis(), TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new AssertionError("interrupted while waiting for " + this, e);
        }
    }

    private static String read(Path file) {
        try {
            return new String(Files.readAllBytes(file), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public String toString() {
        return String.join(" ", command) + "\n--- standard output\n" + out() + "--- standard error\n" + err();
    }
}
