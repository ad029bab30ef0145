package io.renderfarm.client.cli;

import io.renderfarm.client.lifecycle.ExitCode;
import io.renderfarm.client.lifecycle.JobEnding;
import io.renderfarm.client.lifecycle.JobLifecycle;
import java.io.PrintWriter;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/**
 * Turns Ctrl-C and SIGTERM into an orderly stop. Java offers only a shutdown hook for that: it holds the process for a
 * moment while the job winds up, and the JVM then exits with 130 or 143 by itself.
 */
final class Interruption implements AutoCloseable {
    static final String HOW_TO_CONTINUE = "What is finished is kept: run the same command again to continue.";

    private static final long PATIENCE_SECONDS = 5;

    private final PrintWriter err;
    private final JobLifecycle lifecycle;
    private final BooleanSupplier needsWindingUp;
    private final Thread hook = new Thread(this::stop, "renderfarm-interrupt");
    private final CountDownLatch woundUp = new CountDownLatch(1);

    /** {@code needsWindingUp} says whether there is anything to wait for. If not, the process simply ends. */
    Interruption(PrintWriter err, JobLifecycle lifecycle, BooleanSupplier needsWindingUp) {
        this.err = err;
        this.lifecycle = lifecycle;
        this.needsWindingUp = needsWindingUp;
        Runtime.getRuntime().addShutdownHook(hook);
    }

    private void stop() {
        // A plug-in that calls System.exit comes here too. That is a crash, which the next run must see as one.
        Optional<String> signal = Thread.getAllStackTraces().keySet().stream()
                .map(Thread::getName)
                .filter(name -> name.matches("SIG\\w+ handler"))
                .findFirst();
        if (signal.isEmpty()) {
            return;
        }
        lifecycle.interrupt(
                switch (signal.get()) {
                    case "SIGHUP handler" -> new JobEnding(ExitCode.HUNG_UP, "its terminal was closed");
                    case "SIGTERM handler" -> new JobEnding(ExitCode.TERMINATED, "interrupted");
                    default -> new JobEnding(ExitCode.INTERRUPTED, "interrupted");
                });
        try {
            if (needsWindingUp.getAsBoolean() && !woundUp.await(PATIENCE_SECONDS, TimeUnit.SECONDS)) {
                err.println();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        err.println("Interrupted. " + HOW_TO_CONTINUE);
    }

    @Override
    public void close() {
        woundUp.countDown();
        try {
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException shuttingDown) {
            // The hook is running, and has just been released.
        }
    }
}
