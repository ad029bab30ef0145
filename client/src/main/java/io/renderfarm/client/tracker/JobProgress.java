package io.renderfarm.client.tracker;

import io.renderfarm.api.internal.Rate;
import io.renderfarm.api.internal.net.Tls;
import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.api.internal.text.Secrets;
import io.renderfarm.api.wire.Address;
import io.renderfarm.api.wire.Identity;
import io.renderfarm.api.wire.JobOrder;
import io.renderfarm.api.wire.JobStatus;
import io.renderfarm.api.wire.JobSummary;
import io.renderfarm.api.wire.JobSummary.State;
import io.renderfarm.api.wire.Tally;
import io.renderfarm.client.farm.Farm;
import io.renderfarm.client.farm.FarmSettings;
import io.renderfarm.client.registry.JobReporter;
import java.io.IOException;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/** The tracker's job as its registry sees it. */
final class JobProgress {
    private static final int RECENT_ERRORS = 20;

    final ImageTable table;
    private final String label;
    private final int priority;
    private final long startMillis = System.currentTimeMillis();
    private final long startNanos = System.nanoTime();
    private final Rate rate = new Rate();
    private final Deque<JobStatus.Failure> recentErrors = new ConcurrentLinkedDeque<>();
    private final List<JobSummary.Errored> firstErrors = new CopyOnWriteArrayList<>();
    private volatile boolean ended;
    private @Nullable JobReporter reporter;

    JobProgress(FarmSettings settings, String label, boolean forgetCompleted) {
        this.priority = settings.terms().priority();
        this.label = label;
        this.table = new ImageTable(settings.job(), settings.engine(), forgetCompleted, this::remember);
    }

    private void remember(ImageError error) {
        String source = error.source().name();
        String worker = error.worker().orElse(null);
        if (firstErrors.size() < JobSummary.MOST_ERRORS) {
            firstErrors.add(new JobSummary.Errored(source, error.id(), error.reason(), error.cause(), worker));
        }
        recentErrors.addLast(new JobStatus.Failure(
                System.currentTimeMillis(), Secrets.hide(source), Secrets.hide(error.reason()), worker));
        if (recentErrors.size() > RECENT_ERRORS) {
            recentErrors.removeFirst();
        }
    }

    /** Adds the pace to a summary. One thread calls it. */
    JobStatus status(JobSummary summary, int queued) {
        Counts all = table.counts(null);
        double pace = rate.at(System.nanoTime(), (long) all.complete() + all.errored());
        return new JobStatus(summary, queued, pace, List.copyOf(recentErrors));
    }

    /** Keeps the registry told from when the job has images, and obeys it. */
    void report(Farm farm, Address registry, @Nullable Tls tls) {
        reporter = JobReporter.start(
                registry,
                tls,
                () -> table.counts(null).total() == 0 ? null : status(summary(farm), farm.queued()),
                order -> {
                    if (order == JobOrder.CANCEL) {
                        farm.cancelJob();
                    } else {
                        farm.pause(order == JobOrder.PAUSE);
                    }
                });
    }

    private JobSummary summary(Farm farm) {
        boolean over = ended;
        State going = farm.isPaused() ? State.PAUSED : farm.waitsForWorkers() ? State.WAITING : State.RUNNING;
        Tally all = table.counts(null).toTally(0);
        IOException stopCause = farm.stopCause().orElse(null);
        return new JobSummary(
                table.job,
                label,
                Identity.client(),
                priority,
                over ? State.ENDED : going,
                !over && going == State.WAITING ? "a worker" : null,
                new JobSummary.Times(
                        startMillis,
                        startMillis,
                        over ? System.currentTimeMillis() : null,
                        (System.nanoTime() - startNanos) / 1_000_000),
                all,
                table.groups(JobSummary.MOST_GROUPS),
                List.copyOf(firstErrors),
                over ? exitCode(all, stopCause) : null,
                stopCause == null ? null : Reasons.of(stopCause),
                JobSummary.Products.NONE);
    }

    /** What {@code submit} would exit with, so that {@code wait} and {@code --after} work on a program's job too. */
    private static int exitCode(Tally all, @Nullable IOException stopCause) {
        if (stopCause instanceof FarmUnavailableException) {
            return 3;
        }
        return stopCause == null && all.errored() + all.aborted() == 0 ? 0 : 1;
    }

    /** Tells the registry how the job has ended. */
    void end() {
        ended = true;
        if (reporter != null) {
            reporter.close();
        }
    }
}
