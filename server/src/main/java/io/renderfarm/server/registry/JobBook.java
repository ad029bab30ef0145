package io.renderfarm.server.registry;

import io.renderfarm.api.wire.JobOrder;
import io.renderfarm.api.wire.JobStatus;
import io.renderfarm.api.wire.JobSummary;
import io.renderfarm.api.wire.Protocol;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.LongSupplier;
import java.util.stream.Stream;

/** The farm's queue and history, and what has been asked of each job. It does no I/O and reads time from its clocks. */
final class JobBook {
    /** Beyond this many jobs, the one that has been over longest is forgotten. */
    static final int KEPT = 1_000;

    /** How old the saved counts of a job that goes on may be. A change of state is saved at once. */
    static final Duration SAVE_COUNTS = Duration.ofSeconds(30);

    /** A job as it is saved. {@code heardMillis} is since 1970. */
    record Page(JobSummary job, long heardMillis) {}

    private static final class Line {
        Page page;
        JobStatus status;
        long heard;
        long saved;
        boolean unsaved;
        JobOrder order = JobOrder.NONE;

        Line(Page page, long now) {
            this.page = page;
            this.status = JobStatus.idle(page.job);
            this.heard = now;
            this.saved = now;
        }

        boolean isOver() {
            return page.job.state().isOver();
        }
    }

    private final LongSupplier millis;
    private final LongSupplier epochMillis;

    /** In the order of their last change of state. */
    private final Map<String, Line> lines = new LinkedHashMap<>();

    private long swept;

    /** A job in {@code saved} that was not over gets a whole lease to be heard of again. */
    JobBook(List<Page> saved, LongSupplier millis, LongSupplier epochMillis) {
        this.millis = millis;
        this.epochMillis = epochMillis;
        swept = millis.getAsLong();
        saved.forEach(page -> putLast(new Line(page, swept)));
    }

    private void putLast(Line line) {
        lines.remove(line.page.job.id());
        lines.put(line.page.job.id(), line);
        for (Iterator<Line> oldest = lines.values().iterator(); lines.size() > KEPT && oldest.hasNext(); ) {
            if (oldest.next().isOver()) {
                oldest.remove();
            }
        }
    }

    /** Records a client's report, whatever was known of that job: one that vanished or ended may have been resumed. */
    synchronized JobOrder record(JobStatus status) {
        JobSummary job = status.summary();
        long now = millis.getAsLong();
        Page page = new Page(job, epochMillis.getAsLong());
        Line known = lines.get(job.id());
        Line line = known == null ? new Line(page, now) : known;
        JobSummary before = line.page.job;
        // An order is for one run. A job whose time has gone back was started again.
        if (job.state().isOver() || job.times().elapsedMillis() < before.times().elapsedMillis()) {
            line.order = JobOrder.NONE;
        }
        line.page = page;
        line.status = status;
        line.heard = now;
        boolean changed = known == null || before.state() != job.state();
        line.unsaved |= changed || job.state().isOver() || now - line.saved >= SAVE_COUNTS.toMillis();
        if (changed) {
            putLast(line);
        }
        // An order is repeated, as a reply can be lost, but only until it is obeyed: the job's machine may undo a
        // pause.
        if (line.order == (job.state() == JobSummary.State.PAUSED ? JobOrder.PAUSE : JobOrder.RESUME)) {
            line.order = JobOrder.NONE;
        }
        return line.order;
    }

    /** Leaves an order for a job's client; false if the job is unknown or over. */
    synchronized boolean ask(String id, JobOrder order) {
        Line line = lines.get(id);
        if (line == null || line.isOver()) {
            return false;
        }
        if (line.order != JobOrder.CANCEL) {
            line.order = order;
        }
        return true;
    }

    /** Marks the jobs whose lease has ended. It is called once a heartbeat. */
    synchronized void sweep() {
        long now = millis.getAsLong();
        // If this process was suspended, the silence was its own.
        boolean slept = now - swept > Protocol.WORKER_LEASE.toMillis();
        swept = now;
        for (Line line : List.copyOf(lines.values())) {
            if (slept) {
                line.heard = now;
            } else if (!line.isOver() && now - line.heard >= Protocol.CLIENT_LEASE.toMillis()) {
                line.page = new Page(line.page.job.vanished(line.page.heardMillis), line.page.heardMillis);
                line.status = new JobStatus(line.page.job, 0, 0, line.status.recentErrors());
                line.unsaved = true;
                putLast(line);
            }
        }
    }

    /** The queue, by falling priority and then by age; then the jobs that are over, the latest first. */
    synchronized List<String> names() {
        List<JobSummary> jobs = new ArrayList<>(pages().stream().map(Page::job).toList());
        Collections.reverse(jobs);
        Stream<JobSummary> queue =
                jobs.stream().filter(job -> !job.state().isOver()).sorted(JobSummary.order());
        return Stream.concat(queue, jobs.stream().filter(job -> job.state().isOver()))
                .map(JobSummary::id)
                .toList();
    }

    synchronized List<JobSummary> find(List<String> ids) {
        return ids.stream()
                .map(lines::get)
                .filter(Objects::nonNull)
                .map(line -> line.page.job)
                .toList();
    }

    /** The jobs that have images and were lately heard of. */
    synchronized List<JobStatus> recent() {
        long since = epochMillis.getAsLong() - Roster.REMEMBERED.toMillis();
        return lines.values().stream()
                .filter(line ->
                        line.page.heardMillis > since && line.page.job.all().total() > 0)
                .map(line -> line.status)
                .toList();
    }

    synchronized List<Page> pages() {
        return lines.values().stream().map(line -> line.page).toList();
    }

    /** The jobs that are due to be saved, which from now on count as saved. */
    synchronized List<Page> takeUnsaved() {
        List<Page> due = new ArrayList<>();
        for (Line line : lines.values()) {
            if (line.unsaved) {
                line.unsaved = false;
                line.saved = millis.getAsLong();
                due.add(line.page);
            }
        }
        return due;
    }
}
