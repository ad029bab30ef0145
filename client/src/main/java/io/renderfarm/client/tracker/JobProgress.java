package io.renderfarm.client.tracker;

import io.renderfarm.api.internal.Rate;
import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.api.internal.text.Secrets;
import io.renderfarm.api.wire.Identity;
import io.renderfarm.api.wire.JobStatus;
import io.renderfarm.api.wire.JobSummary;
import io.renderfarm.client.farm.Farm;
import io.renderfarm.client.farm.FarmSettings;
import java.io.IOException;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/** The tracker's job as the farm and its registry see it. */
final class JobProgress implements Farm.Job {
    private static final int GROUPS = 50;
    private static final int RECENT_ERRORS = 20;

    final ImageTable table;

    private final String label;
    private final int priority;
    private final boolean reportedByOwner;
    private final long startMillis = System.currentTimeMillis();
    private final long startNanos = System.nanoTime();
    private final Rate rate = new Rate();
    private final Deque<JobStatus.Failure> recentErrors = new ConcurrentLinkedDeque<>();
    private final List<JobSummary.Errored> firstErrors = new CopyOnWriteArrayList<>();

    JobProgress(FarmSettings settings, String label, boolean forgetCompleted, boolean reportedByOwner) {
        this.priority = settings.terms().priority();
        this.reportedByOwner = reportedByOwner;
        this.label = Secrets.hide(label);
        this.table = new ImageTable(settings.job(), settings.engine(), forgetCompleted, this::remember);
    }

    private void remember(ImageError error) {
        if (firstErrors.size() < JobSummary.MOST_ERRORS) {
            firstErrors.add(new JobSummary.Errored(
                    error.source().name(),
                    error.id(),
                    error.reason(),
                    error.cause(),
                    error.worker().orElse(null)));
        }
        recentErrors.addLast(new JobStatus.Failure(
                System.currentTimeMillis(),
                Secrets.hide(error.source().name()),
                Secrets.hide(error.reason()),
                error.worker().orElse(null)));
        if (recentErrors.size() > RECENT_ERRORS) {
            recentErrors.removeFirst();
        }
    }

    @Override
    public JobStatus status(int queued, boolean paused, boolean ended) {
        long now = System.nanoTime();
        Counts all = table.counts(null);

        String client = System.getProperty("user.name") + "@" + Identity.host();
        return new JobStatus(
                table.job,
                label,
                client,
                (now - startNanos) / 1_000_000,
                table.shown.overall(),
                table.shown.groups(GROUPS),
                queued + table.shown.waiting(),
                rate.at(now, (long) all.complete() + all.errored()),
                List.copyOf(recentErrors),
                priority,
                paused,
                ended);
    }

    @Override
    public @Nullable JobSummary summary(JobStatus status, boolean starved, @Nullable IOException stopCause) {
        if (reportedByOwner) {
            return null;
        }
        JobSummary.State state = status.ended()
                ? JobSummary.State.ENDED
                : status.paused()
                        ? JobSummary.State.PAUSED
                        : starved ? JobSummary.State.WAITING : JobSummary.State.RUNNING;
        return new JobSummary(
                status.id(),
                label,
                status.client(),
                priority,
                state,
                state == JobSummary.State.WAITING ? "a worker" : null,
                new JobSummary.Times(
                        startMillis,
                        startMillis,
                        status.ended() ? System.currentTimeMillis() : null,
                        status.elapsedMillis()),
                tally(status.all()),
                status.groups().stream().map(JobProgress::tally).toList(),
                List.copyOf(firstErrors),
                status.ended() ? exitCode(status.all(), stopCause) : null,
                stopCause == null ? null : Reasons.of(stopCause),
                JobSummary.Products.NONE);
    }

    /** What {@code submit} would exit with, so that {@code wait} and {@code --after} work on a program's job too. */
    private static int exitCode(JobStatus.Group all, @Nullable IOException stopCause) {
        if (stopCause instanceof FarmUnavailableException) {
            return 3;
        }
        return stopCause == null && all.errored() + all.aborted() == 0 ? 0 : 1;
    }

    private static JobSummary.Tally tally(JobStatus.Group group) {
        return new JobSummary.Tally(
                group.id(), group.status(), group.total(), group.complete(), 0, group.errored(), group.aborted());
    }

    @Override
    public IOException unavailable(String reason) {
        return new FarmUnavailableException(reason);
    }

    @Override
    public void broken() {
        table.end();
    }
}
