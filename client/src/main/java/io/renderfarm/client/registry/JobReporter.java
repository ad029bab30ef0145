package io.renderfarm.client.registry;

import io.renderfarm.api.internal.Threads;
import io.renderfarm.api.internal.net.Tls;
import io.renderfarm.api.wire.Address;
import io.renderfarm.api.wire.JobOrder;
import io.renderfarm.api.wire.JobStatus;
import io.renderfarm.api.wire.Protocol;
import java.io.IOException;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Keeps the registry told of a job, and brings back what has been asked of it there. */
public final class JobReporter implements AutoCloseable {
    private static final Duration LAST_WORD = Duration.ofSeconds(3);

    private final FarmJobs farm;
    private final Supplier<@Nullable JobStatus> status;
    private final Consumer<JobOrder> obey;
    private final CountDownLatch closing = new CountDownLatch(1);
    private final CompletableFuture<Void> ended = new CompletableFuture<>();

    private JobReporter(FarmJobs farm, Supplier<@Nullable JobStatus> status, Consumer<JobOrder> obey) {
        this.farm = farm;
        this.status = status;
        this.obey = obey;
    }

    /**
     * Reports once a heartbeat, on a thread of its own, until it is closed. A registry that is away is tried again.
     *
     * @param status gives null while there is nothing to tell
     * @param obey takes what has been asked of the job, again and again until the summary shows it
     */
    public static JobReporter start(
            Address registry, @Nullable Tls tls, Supplier<@Nullable JobStatus> status, Consumer<JobOrder> obey) {
        JobReporter reporter = new JobReporter(FarmJobs.at(registry, tls), status, obey);
        Threads.start("job-reporter", reporter::run);
        return reporter;
    }

    private void run() {
        try (farm) {
            long pause;
            do {
                pause = Protocol.HEARTBEAT.toMillis() / (tell() ? 1 : 4);
            } while (!closing.await(pause, TimeUnit.MILLISECONDS));
            // The first try may meet a connection to a registry that has since been restarted.
            if (!tell()) {
                tell();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } finally {
            ended.complete(null);
        }
    }

    /** Whether the registry was told. */
    private boolean tell() {
        JobStatus job = status.get();
        try {
            if (job == null) {
                return false;
            }
            JobOrder order = farm.record(job);
            if (order != JobOrder.NONE) {
                obey.accept(order);
                // The registry repeats an order until it sees it obeyed. If it were told later, it could repeat
                // a pause that has been undone on this machine in the meantime.
                farm.record(Objects.requireNonNullElse(status.get(), job));
            }
            return true;
        } catch (IOException e) {
            LoggerFactory.getLogger(JobReporter.class).debug("the registry was not told of the job", e);
            return false;
        }
    }

    /** Sends the last summary, which should say that the job has ended, and waits a moment for it to arrive. */
    @Override
    public void close() {
        closing.countDown();
        Threads.await(ended, LAST_WORD);
    }
}
