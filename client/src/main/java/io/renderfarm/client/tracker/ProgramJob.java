package io.renderfarm.client.tracker;

import io.renderfarm.api.internal.Ticker;
import io.renderfarm.api.internal.net.Tls;
import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.api.wire.Address;
import io.renderfarm.api.wire.JobOrder;
import io.renderfarm.api.wire.JobStatus;
import io.renderfarm.client.lifecycle.ExitCode;
import io.renderfarm.client.lifecycle.JobDescription;
import io.renderfarm.client.lifecycle.JobEnding;
import io.renderfarm.client.lifecycle.JobLifecycle;
import io.renderfarm.client.registry.JobReporter;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Makes a program's tracker a job on its farm, so that {@code status}, {@code pause}, {@code cancel}, {@code wait} and
 * {@code --after} work on it as they do on the command's jobs.
 */
final class ProgramJob {
    private final TrackerWork work;
    private final JobLifecycle lifecycle;
    private final JobReporter reporter;

    ProgramJob(JobDescription description, TrackerWork work, Address registry, @Nullable Tls tls, Ticker clock) {
        this.work = work;
        lifecycle = new JobLifecycle(description, null, clock);
        lifecycle.startRendering(work);
        reporter = JobReporter.start(registry, tls, this::status, this::obey);
    }

    /** A tracker is not listed until it has an image. */
    private @Nullable JobStatus status() {
        return work.table().counts(null).total() == 0 ? null : lifecycle.status();
    }

    private void obey(JobOrder order) {
        lifecycle.obey(order);
        if (order == JobOrder.CANCEL) {
            work.farm().cancelJob();
        }
    }

    /** Tells the registry how the job has ended. */
    void end() {
        lifecycle.end(work.farm()
                .stopCause()
                .map(ProgramJob::stoppedBy)
                .orElseGet(() -> JobEnding.afterRendering(work.progress().all())));
        reporter.close();
    }

    private static JobEnding stoppedBy(IOException cause) {
        return new JobEnding(
                cause instanceof FarmUnavailableException ? ExitCode.NO_FARM : ExitCode.FAILED, Reasons.of(cause));
    }
}
