package io.renderfarm.client.cli;

import io.renderfarm.api.Cause;
import io.renderfarm.api.text.Reasons;
import io.renderfarm.client.job.Plan;
import io.renderfarm.client.job.Work;
import io.renderfarm.client.journal.Journal;
import io.renderfarm.client.journal.LocalJob;
import io.renderfarm.client.journal.StateFolder;
import io.renderfarm.client.run.FailureList;
import io.renderfarm.client.run.JobRun;
import io.renderfarm.client.run.Ledger;
import io.renderfarm.client.run.Progress;
import io.renderfarm.client.run.Results;
import io.renderfarm.client.run.Summary;
import io.renderfarm.client.tracker.FarmTracker;
import io.renderfarm.client.tracker.FarmUnavailableException;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@code renderfarm submit} from its first image on: the run, what follows it, and the exit code. */
final class Submission {
    private final JobOptions.Request request;
    private final StateFolder state;
    private final FarmTracker tracker;
    private final Results results;
    private final Interruption interruption;

    /** The first thing that kept the job from finishing. Later steps are still tried, and the summary still printed. */
    private @Nullable IOException trouble;

    private interface Step {
        void run() throws IOException, InterruptedException;
    }

    Submission(
            JobOptions.Request request,
            StateFolder state,
            FarmTracker tracker,
            Results results,
            Interruption interruption) {
        this.request = request;
        this.state = state;
        this.tracker = tracker;
        this.results = results;
        this.interruption = interruption;
    }

    /** Throws IOException only before the first image. */
    int run(Plan plan, Journal journal, Progress progress, long startNanos) throws IOException, InterruptedException {
        Ledger ledger =
                new Ledger(tracker.job(), plan.work().stream().map(Work::item).toList(), List.of(progress, results));
        JobRun run = new JobRun(tracker, plan, request.out(), journal, ledger);
        boolean wasSuspect = state.isSuspect();
        interruption.renderingBegins();
        state.markRunning(tracker.job());
        try (LocalJob local = LocalJob.announce(tracker.job())) {
            run.run(() -> interruption.isRequested() || local.isCancelled());
            trouble = run.stopCause()
                    .orElse(
                            local.isCancelled() && ledger.anyAborted()
                                    ? new IOException("the job was cancelled")
                                    : null);
        }
        boolean crashed = ledger.failures().stream().anyMatch(failure -> failure.cause() == Cause.CRASH);
        if (!crashed && !(wasSuspect && ledger.anyAborted())) {
            attempt(state::markSound);
        }
        // A run that stopped early has not retried all that the old list holds.
        List<Path> failureList = new ArrayList<>();
        if (!ledger.anyAborted()) {
            attempt(() -> FailureList.write(state, ledger.failures()).ifPresent(failureList::add));
        }
        String stopped = interruption.isRequested() ? "interrupted" : trouble == null ? null : Reasons.of(trouble);
        results.summary(new Summary(
                ledger,
                Duration.ofNanos(System.nanoTime() - startNanos),
                request.sources().passedOver(),
                stopped,
                failureList.isEmpty() ? null : failureList.get(0),
                List.of()));
        return exitCode(ledger);
    }

    private void attempt(Step step) throws InterruptedException {
        try {
            step.run();
        } catch (IOException e) {
            trouble = trouble == null ? e : trouble;
        }
    }

    private int exitCode(Ledger ledger) {
        if (interruption.isRequested()) {
            return ExitCode.INTERRUPTED;
        }
        if (trouble != null) {
            throw new CliException(
                    trouble instanceof FarmUnavailableException ? ExitCode.NO_FARM : ExitCode.FAILED,
                    Reasons.of(trouble) + (ledger.anyAborted() ? "\n" + Interruption.HOW_TO_CONTINUE : ""));
        }
        return ledger.anyAborted() || !ledger.failures().isEmpty() ? ExitCode.FAILED : ExitCode.OK;
    }
}
