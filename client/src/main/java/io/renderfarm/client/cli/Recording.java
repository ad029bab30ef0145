package io.renderfarm.client.cli;

import io.renderfarm.api.internal.Threads;
import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.api.wire.JobOrder;
import io.renderfarm.client.cli.common.CliException;
import io.renderfarm.client.cli.common.ExitCode;
import io.renderfarm.client.cli.common.FarmOptions;
import io.renderfarm.client.job.run.Standing;
import io.renderfarm.client.local.Handover;
import io.renderfarm.client.local.Invocation;
import io.renderfarm.client.local.JobKeeper;
import io.renderfarm.client.local.LocalJob;
import io.renderfarm.client.local.LocalJobs;
import io.renderfarm.client.local.PipedList;
import io.renderfarm.client.registry.JobReporter;
import java.io.IOException;
import java.time.Duration;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Makes a running {@code submit} known, on this machine and on its farm, and passes it the orders that come from there.
 * Nothing shows until the job is accepted, so one that is refused leaves no trace.
 */
final class Recording implements AutoCloseable {
    private static final Duration TICK = Duration.ofMillis(100);

    /** After so long without its first worker, a job that may wait long is accepted with the rest of its check to come. */
    private static final Duration SHORT_WAIT = Duration.ofSeconds(3);

    private final Standing standing;
    private final Invocation invocation;
    private final TrackerOptions workers;
    private final @Nullable Handover handover;
    private final Interruption interruption;
    private final Consumer<String> notice;
    private @Nullable LocalJob job;
    private @Nullable JobKeeper keeper;
    private @Nullable JobReporter reporter;
    private boolean accepted;
    private boolean published;
    private boolean warned;
    private volatile boolean closed;

    /** {@code handover} is null for a job in a terminal. */
    Recording(
            Standing standing,
            Invocation invocation,
            TrackerOptions workers,
            @Nullable Handover handover,
            Interruption interruption,
            Consumer<String> notice) {
        this.standing = standing;
        this.invocation = invocation;
        this.workers = workers;
        this.handover = handover;
        this.interruption = interruption;
        this.notice = notice;
        this.job = handover == null ? null : handover.job();
    }

    /** Keeps a piped list for {@code resume}, and starts to watch. */
    void start() throws IOException {
        if (invocation.piped() && handover == null) {
            LocalJob made = folder();
            if (made != null) {
                System.setIn(PipedList.open(made, PipedList.keep(System.in, made)));
            }
        }
        Threads.start("recording", () -> {
            while (Threads.pause(TICK) && !closed) {
                tick();
            }
        });
    }

    private synchronized @Nullable LocalJob folder() {
        try {
            job = job != null ? job : LocalJobs.ofUser().create(standing.name());
        } catch (IOException e) {
            warn(e);
        }
        return job;
    }

    /** The job has passed as much of its check as can be made yet. Only the first call counts. */
    synchronized void accept() {
        if (accepted || closed || (handover != null && !handover.commit())) {
            return;
        }
        if (handover != null) {
            publish();
        } else {
            // The folder is there before the job's name is printed. The first images need not wait for the rest.
            folder();
            Threads.start("record", this::publish);
        }
        accepted = true;
        interruption.workBegins();
        if (handover != null) {
            handover.accept();
        }
    }

    private synchronized void publish() {
        if (published) {
            return;
        }
        published = true;
        LocalJob made = job;
        try {
            keeper = made == null ? null : JobKeeper.open(made, invocation, standing.summary(), handover != null);
        } catch (IOException e) {
            if (handover != null) {
                // Nobody could find or stop it.
                throw new CliException(ExitCode.USAGE, e);
            }
            warn(e);
        }
        FarmOptions farm = workers.farm();
        reporter = farm.registry()
                .map(registry -> JobReporter.start(registry, farm.tls(), standing::status, standing::obey))
                .orElse(null);
    }

    private synchronized void tick() {
        if (closed) {
            return;
        }
        if (!accepted && workers.waitsLong() && standing.waitedForWorker().compareTo(SHORT_WAIT) > 0) {
            notice.accept("job " + standing.name() + ": waiting for a worker; the rest of the check needs one");
            try {
                accept();
            } catch (CliException unrecorded) {
                notice.accept("renderfarm: " + Reasons.of(unrecorded));
                standing.obey(JobOrder.CANCEL);
                standing.stopWaiting();
                closed = true;
                return;
            }
        }
        try {
            if (keeper != null) {
                keeper.newOrders().forEach(standing::obey);
                keeper.update(standing.summary());
            }
        } catch (IOException e) {
            warn(e);
        }
        if (accepted && (standing.isCancelled() || interruption.isRequested())) {
            standing.stopWaiting();
        }
    }

    /** A home folder that is full or read-only costs a job its record, and no image. */
    private void warn(IOException cause) {
        if (!warned) {
            warned = true;
            LoggerFactory.getLogger(Recording.class)
                    .warn("'jobs', 'cancel' and 'resume' may not find this job on this machine: {}", Reasons.of(cause));
        }
    }

    /** Writes and sends the job's last summary. */
    @Override
    public synchronized void close() {
        closed = true;
        if (accepted) {
            publish();
        }
        if (reporter != null) {
            reporter.close();
        }
        try (JobKeeper last = keeper) {
            if (last != null) {
                last.update(standing.summary());
            } else if (job != null && handover == null) {
                job.delete();
            }
        } catch (IOException e) {
            warn(e);
        }
    }
}
