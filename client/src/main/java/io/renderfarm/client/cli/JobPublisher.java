package io.renderfarm.client.cli;

import io.renderfarm.api.internal.Threads;
import io.renderfarm.api.internal.Ticker;
import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.api.wire.JobOrder;
import io.renderfarm.client.cli.common.CliException;
import io.renderfarm.client.cli.common.FarmOptions;
import io.renderfarm.client.lifecycle.ExitCode;
import io.renderfarm.client.lifecycle.JobLifecycle;
import io.renderfarm.client.local.Handover;
import io.renderfarm.client.local.Invocation;
import io.renderfarm.client.local.JobRecordWriter;
import io.renderfarm.client.local.LocalJob;
import io.renderfarm.client.local.LocalJobs;
import io.renderfarm.client.local.PipedList;
import io.renderfarm.client.registry.JobReporter;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Copies a job's summary to its record on this machine and to its farm's registry, and passes on the orders that come
 * from either. Nothing shows until the job is accepted, so one that is refused leaves no trace.
 */
final class JobPublisher implements AutoCloseable {
    private static final Duration TICK = Duration.ofMillis(100);

    /** After so long without its first worker, a job that may wait long is accepted with the rest of its check to come. */
    private static final Duration SHORT_WAIT = Duration.ofSeconds(3);

    private final JobLifecycle lifecycle;
    private final Invocation invocation;
    private final TrackerOptions workers;
    private final @Nullable Handover handover;
    private final Consumer<String> notice;
    private final Ticker clock;
    private final AtomicBoolean warned = new AtomicBoolean();
    private @Nullable LocalJob record;
    private boolean published;
    private volatile @Nullable JobRecordWriter writer;
    private volatile @Nullable JobReporter reporter;
    private volatile boolean accepted;
    private volatile boolean closed;

    /** {@code handover} is null for a job in a terminal. */
    JobPublisher(
            JobLifecycle lifecycle,
            Invocation invocation,
            TrackerOptions workers,
            @Nullable Handover handover,
            Consumer<String> notice,
            Ticker clock) {
        this.lifecycle = lifecycle;
        this.invocation = invocation;
        this.workers = workers;
        this.handover = handover;
        this.notice = notice;
        this.clock = clock;
        this.record = handover == null ? null : handover.job();
    }

    /** Keeps a piped list for {@code resume}, and starts the thread that does the copying. */
    void start() throws IOException {
        if (invocation.piped() && handover == null) {
            LocalJob made = createRecord();
            if (made != null) {
                System.setIn(PipedList.open(made, PipedList.keep(System.in, made)));
            }
        }
        Threads.start("publisher", () -> {
            while (clock.pause(TICK) && !closed) {
                acceptIfKeptWaiting();
                exchangeWithRecord();
            }
        });
    }

    private synchronized @Nullable LocalJob createRecord() {
        try {
            record = record != null ? record : LocalJobs.ofUser().create(lifecycle.name());
        } catch (IOException e) {
            warn(e);
        }
        return record;
    }

    /** Says that the job has passed as much of its check as can be made yet. Only the first call counts. */
    synchronized void accept() {
        if (accepted || closed) {
            return;
        }
        if (handover == null) {
            // The record's folder is there before the job's name is printed. The first images need not wait for the
            // rest.
            createRecord();
            Threads.start("publish", this::publish);
            accepted = true;
        } else if (handover.commit()) {
            publish();
            accepted = true;
            handover.accept();
        }
    }

    boolean isAccepted() {
        return accepted;
    }

    private synchronized void publish() {
        if (published) {
            return;
        }
        published = true;
        try {
            if (record != null) {
                writer = JobRecordWriter.open(record, invocation, lifecycle.summary(), handover != null, clock);
            }
        } catch (IOException e) {
            if (handover != null) {
                // Nobody could find or stop a job in the background that has no record.
                throw new CliException(ExitCode.USAGE, e);
            }
            warn(e);
        }
        FarmOptions farm = workers.farm();
        reporter = farm.registry()
                .map(registry -> JobReporter.start(registry, farm.tls(), lifecycle::status, lifecycle::obey))
                .orElse(null);
    }

    private void acceptIfKeptWaiting() {
        if (accepted
                || lifecycle.isStopping()
                || !workers.waitsLong()
                || lifecycle.waitedForWorker().compareTo(SHORT_WAIT) <= 0) {
            return;
        }
        notice.accept("job " + lifecycle.name() + ": waiting for a worker; the rest of the check needs one");
        try {
            accept();
        } catch (CliException unrecorded) {
            notice.accept("renderfarm: " + Reasons.of(unrecorded));
            lifecycle.obey(JobOrder.CANCEL);
        }
    }

    private void exchangeWithRecord() {
        JobRecordWriter open = writer;
        try {
            if (open != null) {
                open.newOrders().forEach(lifecycle::obey);
                open.update(lifecycle.summary());
            }
        } catch (IOException e) {
            warn(e);
        }
    }

    /** A state folder that is full or read-only stops no image. */
    private void warn(IOException cause) {
        if (warned.compareAndSet(false, true)) {
            LoggerFactory.getLogger(JobPublisher.class)
                    .warn(
                            writer == null
                                    ? "'jobs', 'wait', 'cancel' and 'resume' may not find this job on this machine: {}"
                                    : "'jobs' may show old counts for this job until it has ended: {}",
                            Reasons.of(cause));
        }
    }

    /** Sends and writes the job's last summary. */
    @Override
    public void close() {
        synchronized (this) {
            closed = true;
            if (accepted) {
                publish();
            }
        }
        JobReporter started = reporter;
        if (started != null) {
            started.close();
        }
        closeRecord();
    }

    private synchronized void closeRecord() {
        try (JobRecordWriter open = writer) {
            if (open != null) {
                open.update(lifecycle.summary());
            } else if (record != null && handover == null) {
                record.delete();
            }
        } catch (IOException e) {
            LoggerFactory.getLogger(JobPublisher.class)
                    .warn("the end of this job cannot be recorded on this machine: {}", Reasons.of(e));
        }
    }
}
