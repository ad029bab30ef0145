package io.renderfarm.client.cli;

import io.renderfarm.api.Cause;
import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.client.job.Plan;
import io.renderfarm.client.job.Work;
import io.renderfarm.client.job.journal.Journal;
import io.renderfarm.client.job.journal.StateFolder;
import io.renderfarm.client.job.run.FailureList;
import io.renderfarm.client.job.run.FinalOutput;
import io.renderfarm.client.job.run.JobRun;
import io.renderfarm.client.job.run.Progress;
import io.renderfarm.client.job.run.Results;
import io.renderfarm.client.job.run.RunAccount;
import io.renderfarm.client.job.run.RunListener;
import io.renderfarm.client.job.run.Summary;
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
    private final long startNanos = System.nanoTime();
    private final Interruption interruption;
    private final Progress progress;
    private final List<FinalOutput> finalOutputs = new ArrayList<>();
    private final List<Path> alsoWritten = new ArrayList<>();
    private @Nullable Path failureList;

    /** The first thing that kept the job from finishing. Later steps are still tried, and the summary still printed. */
    private @Nullable IOException trouble;

    private interface Step {
        void run() throws IOException, InterruptedException;
    }

    /** Starts the clock. */
    Submission(Interruption interruption, Progress progress) {
        this.interruption = interruption;
        this.progress = progress;
    }

    void add(FinalOutput finalOutput) {
        finalOutputs.add(finalOutput);
    }

    /** The files that it will write besides the outputs. */
    List<Path> otherFiles() {
        return finalOutputs.stream()
                .flatMap(finalOutput -> finalOutput.files().stream())
                .toList();
    }

    /** Throws IOException only before the first image. */
    int run(FarmTracker tracker, Plan plan, StateFolder state, Journal journal, Results results)
            throws IOException, InterruptedException {
        state.lock();
        journal.begin();
        boolean wasSuspect = state.isSuspect();
        state.markRunning(tracker.job());
        try {
            for (FinalOutput finalOutput : finalOutputs) {
                finalOutput.open(plan);
            }
        } catch (IOException refusal) {
            if (!wasSuspect) {
                state.markSound();
            }
            throw refusal;
        }
        List<RunListener> listeners = new ArrayList<>(List.of(progress, results));
        listeners.addAll(finalOutputs);
        RunAccount ledger = new RunAccount(
                tracker.job(), plan.work().stream().map(Work::item).toList(), listeners);
        interruption.renderingBegins();
        attempt(() -> new JobRun(tracker, plan, state.out(), journal, ledger).run(interruption::isRequested));
        boolean crashed = ledger.failures().stream().anyMatch(failure -> failure.cause() == Cause.CRASH);
        // A run that stopped early has cleared no picture of suspicion, and has not retried all that the old list
        // holds.
        if (!crashed && !(wasSuspect && ledger.anyAborted())) {
            attempt(state::markSound);
        }
        if (!ledger.anyAborted()) {
            attempt(() ->
                    failureList = FailureList.write(state, ledger.failures()).orElse(null));
        }
        for (FinalOutput finalOutput : finalOutputs) {
            attempt(() -> alsoWritten.addAll(finalOutput.write(summary(ledger, plan))));
        }
        results.summary(summary(ledger, plan));
        return exitCode(ledger);
    }

    private void attempt(Step step) throws InterruptedException {
        try {
            step.run();
        } catch (IOException e) {
            trouble = trouble == null ? e : trouble;
        }
    }

    private Summary summary(RunAccount ledger, Plan plan) {
        String stopped = interruption.isRequested() ? "interrupted" : trouble == null ? null : Reasons.of(trouble);
        return new Summary(
                ledger,
                Duration.ofNanos(System.nanoTime() - startNanos),
                plan.passedOver(),
                stopped,
                failureList,
                alsoWritten);
    }

    private int exitCode(RunAccount ledger) {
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
