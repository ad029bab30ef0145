package io.renderfarm.client.tracker;

import io.renderfarm.api.internal.Rate;
import io.renderfarm.api.wire.Identity;
import io.renderfarm.api.wire.JobStatus;
import io.renderfarm.client.farm.Farm;
import io.renderfarm.client.farm.FarmSettings;
import java.io.IOException;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ConcurrentLinkedDeque;

/** The tracker's job as the farm and its registry see it. */
final class JobProgress implements Farm.Job {
    private static final int GROUPS = 50;
    private static final int RECENT_ERRORS = 20;

    final ImageTable table;

    private final String label;
    private final long startNanos = System.nanoTime();
    private final Rate rate = new Rate();
    private final Deque<JobStatus.Failure> recentErrors = new ConcurrentLinkedDeque<>();

    JobProgress(FarmSettings settings, String label, boolean forgetCompleted) {
        this.label = label;
        this.table = new ImageTable(settings.job(), settings.engine(), forgetCompleted, this::remember);
    }

    private void remember(ImageError error) {
        recentErrors.addLast(new JobStatus.Failure(
                System.currentTimeMillis(),
                error.source().name(),
                error.reason(),
                error.worker().orElse(null)));
        if (recentErrors.size() > RECENT_ERRORS) {
            recentErrors.removeFirst();
        }
    }

    @Override
    public JobStatus status(int queued, boolean ended) {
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
                queued,
                rate.at(now, (long) all.complete() + all.errored()),
                List.copyOf(recentErrors),
                ended);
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
