package io.renderfarm.client.cli;

import io.renderfarm.client.cli.common.ExitCode;
import java.io.PrintWriter;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/**
 * Turns Ctrl-C and SIGTERM into an orderly stop. Java offers only a shutdown hook for that: it holds the process for a
 * moment while the job winds up, and the JVM then exits with 130 or 143 by itself.
 */
final class Interruption implements AutoCloseable {
    static final String HOW_TO_CONTINUE = "What is finished is kept: run the same command again to continue.";

    private static final long PATIENCE_SECONDS = 5;

    private final PrintWriter err;
    private final Thread hook = new Thread(this::stop, "renderfarm-interrupt");
    private final CountDownLatch woundUp = new CountDownLatch(1);
    private volatile boolean requested;
    private volatile boolean working;
    private volatile int exitCode = ExitCode.INTERRUPTED;

    Interruption(PrintWriter err) {
        this.err = err;
        Runtime.getRuntime().addShutdownHook(hook);
    }

    /** From now on there is something to wind up. Until now the process simply ends. */
    void workBegins() {
        working = true;
    }

    boolean isRequested() {
        return requested;
    }

    /** What the JVM will exit with, once a stop has been requested. */
    int exitCode() {
        return exitCode;
    }

    /** That stop in words. */
    String reason() {
        return exitCode == ExitCode.HUNG_UP ? "its terminal was closed" : "interrupted";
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
        exitCode = switch (signal.get()) {
            case "SIGHUP handler" -> ExitCode.HUNG_UP;
            case "SIGTERM handler" -> ExitCode.TERMINATED;
            default -> ExitCode.INTERRUPTED;
        };
        requested = true;
        try {
            if (working && !woundUp.await(PATIENCE_SECONDS, TimeUnit.SECONDS)) {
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
            requested = true;
        }
    }
}
