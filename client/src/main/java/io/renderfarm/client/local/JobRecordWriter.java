package io.renderfarm.client.local;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.renderfarm.api.internal.Threads;
import io.renderfarm.api.internal.Ticker;
import io.renderfarm.api.wire.JobOrder;
import io.renderfarm.api.wire.JobSummary;
import java.io.Closeable;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Writes the {@link LocalJob} of this process. It holds the lock, keeps the summary fresh and reads the orders. */
public final class JobRecordWriter implements Closeable {
    private static final long COUNTS_NANOS = TimeUnit.SECONDS.toNanos(1);
    private static final long IDLE_NANOS = TimeUnit.SECONDS.toNanos(30);

    private final LocalJob job;
    private final JobLock lock;
    private final Invocation invocation;
    private final Ticker clock;
    private final long startNanos;
    private @Nullable JobSummary written;
    private long writtenNanos;
    private long ordersRead;
    private boolean ended;

    /** Whether files are synced. A job in a terminal is spared that in its first second, as most are over by then. */
    private boolean lasting;

    private JobRecordWriter(LocalJob job, JobLock lock, Invocation invocation, boolean lasting, Ticker clock) {
        this.job = job;
        this.lock = lock;
        this.invocation = invocation;
        this.lasting = lasting;
        this.clock = clock;
        this.startNanos = clock.nanos();
    }

    /** Takes the job for this process. From now on others see it. */
    public static JobRecordWriter open(
            LocalJob job, Invocation invocation, JobSummary summary, boolean detached, Ticker clock)
            throws IOException {
        // An order that an earlier run never read is not meant for this one.
        Files.deleteIfExists(job.orders());
        JobRecordWriter writer = new JobRecordWriter(job, JobLock.take(job.lock()), invocation, detached, clock);
        try {
            job.write(invocation, detached);
            writer.update(summary);
        } catch (IOException e) {
            writer.close();
            throw e;
        }
        Threads.start("old-jobs", () -> LocalJobs.forgetOldOnes(job));
        return writer;
    }

    /**
     * Writes the summary if it is due: at once in a new state, each second while the job works, and else now and then. One
     * that says that the job has ended is the last.
     */
    public synchronized void update(JobSummary summary) throws IOException {
        if (ended) {
            return;
        }
        if (summary.state() == JobSummary.State.ENDED) {
            end(summary);
            return;
        }
        long now = clock.nanos();
        JobSummary last = written;
        if (last != null
                && last.state() == summary.state()
                && Objects.equals(last.waitingFor(), summary.waitingFor())
                && now - writtenNanos < (lasting && isIdle(last, summary) ? IDLE_NANOS : COUNTS_NANOS)) {
            return;
        }
        written = summary;
        writtenNanos = now;
        if (!lasting && now - startNanos >= COUNTS_NANOS) {
            lasting = true;
            job.write(invocation, true);
        }
        job.write(summary, lasting);
    }

    private void end(JobSummary summary) throws IOException {
        job.writeLast(summary, lasting);
        ended = true;
        if (summary.succeeded()) {
            job.forgetInvocation();
        }
    }

    private static boolean isIdle(JobSummary last, JobSummary now) {
        return now.state() != JobSummary.State.RUNNING && last.all().equals(now.all());
    }

    /** The orders that have come since the last call, oldest first. */
    public synchronized List<JobOrder> newOrders() throws IOException {
        if (job.orders().toFile().length() <= ordersRead) {
            return List.of();
        }
        try (InputStream in = new FileInputStream(job.orders().toFile())) {
            in.skipNBytes(ordersRead);
            String text = new String(in.readAllBytes(), US_ASCII);
            String whole = text.substring(0, text.lastIndexOf('\n') + 1);
            ordersRead += whole.length();
            List<JobOrder> orders = new ArrayList<>();
            for (String line : whole.lines().toList()) {
                for (JobOrder order : JobOrder.values()) {
                    if (order.name().equals(line)) {
                        orders.add(order);
                    }
                }
            }
            return orders;
        }
    }

    @Override
    public synchronized void close() throws IOException {
        ended = true;
        lock.close();
    }
}
