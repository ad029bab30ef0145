package io.renderfarm.client.cli;

import io.renderfarm.api.internal.Ticker;
import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.api.wire.JobSummary;
import io.renderfarm.client.cli.common.CliException;
import io.renderfarm.client.job.BadJobException;
import io.renderfarm.client.job.run.JobWaits;
import io.renderfarm.client.job.run.Submission;
import io.renderfarm.client.job.run.Summary;
import io.renderfarm.client.lifecycle.ExitCode;
import io.renderfarm.client.lifecycle.JobEnding;
import io.renderfarm.client.lifecycle.JobLifecycle;
import io.renderfarm.client.local.Handover;
import io.renderfarm.client.local.Invocation;
import io.renderfarm.client.text.OutOfMemory;
import io.renderfarm.client.tracker.FarmUnavailableException;
import io.renderfarm.client.watch.status.JobWords;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.PrintWriter;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The job of this process: it awaits its turn, has a {@link Submission} render it, and ends its lifecycle. */
final class SubmittedJob {
    private final JobLifecycle lifecycle;
    private final TrackerOptions workers;
    private final @Nullable Handover handover;
    private final Consumer<String> notice;
    private final Ticker clock;
    private final JobWaits waits;
    private final JobPublisher publisher;

    /** Makes a new submission at each call. */
    interface Submissions {
        /** {@code onRendering} is as in {@link Submission.Console}. */
        Submission create(JobWaits waits, Runnable onRendering);
    }

    /** {@code handover} is null for a job in a terminal. */
    SubmittedJob(
            JobLifecycle lifecycle,
            Invocation invocation,
            TrackerOptions workers,
            @Nullable Handover handover,
            Consumer<String> notice,
            Ticker clock) {
        this.lifecycle = lifecycle;
        this.workers = workers;
        this.handover = handover;
        this.notice = notice;
        this.clock = clock;
        this.waits = new JobWaits(lifecycle, workers.waitsByDefault(), clock);
        this.publisher = new JobPublisher(lifecycle, invocation, workers, handover, notice, clock);
    }

    /**
     * Returns the exit code, or throws what the user is to be told. However the job ends, its record gets the code and the
     * reason that the terminal does.
     *
     * @param after the job that this one comes after, if any
     */
    @SuppressWarnings("try") // The interruption only has to be open.
    int run(Submissions submissions, @Nullable String after, boolean dryRun, PrintWriter err)
            throws InterruptedException {
        try (Interruption interruption = new Interruption(err, lifecycle, publisher::isAccepted);
                publisher) {
            RuntimeException failure;
            try {
                publisher.start();
                if (after != null) {
                    awaitTurn(after, submissions, dryRun);
                }
                Optional<Summary> summary = create(submissions).run(dryRun);
                return lifecycle
                        .end(summary.map(SubmittedJob::ending).orElse(new JobEnding(ExitCode.OK, null)))
                        .exitCode();
            } catch (FarmUnavailableException e) {
                failure = new CliException(ExitCode.NO_FARM, e);
            } catch (BadJobException | IOException e) {
                failure = lifecycle.isCancelled()
                        ? new CliException(ExitCode.FAILED, JobLifecycle.CANCELLED)
                        : new CliException(ExitCode.USAGE, e);
            } catch (OutOfMemoryError e) {
                failure = CliException.usage(OutOfMemory.advice());
            } catch (RuntimeException e) {
                failure = e;
            }
            return endWith(failure);
        }
    }

    private Submission create(Submissions submissions) {
        return submissions.create(waits, publisher::accept);
    }

    /** Throws the failure, unless a signal came first: the failure is then only its consequence. */
    private int endWith(RuntimeException failure) {
        JobEnding ending = new JobEnding(
                failure instanceof CliException foreseen ? foreseen.exitCode() : ExitCode.FAILED,
                Reasons.of(failure).replace("\n" + Interruption.HOW_TO_CONTINUE, ""));
        JobEnding actual = lifecycle.end(ending);
        if (actual.equals(ending)) {
            throw failure;
        }
        return actual.exitCode();
    }

    private static JobEnding ending(Summary summary) {
        IOException trouble = summary.trouble();
        if (trouble != null) {
            throw new CliException(
                    trouble instanceof FarmUnavailableException ? ExitCode.NO_FARM : ExitCode.FAILED,
                    Reasons.of(trouble) + (summary.account().anyAborted() ? "\n" + Interruption.HOW_TO_CONTINUE : ""));
        }
        return JobEnding.afterRendering(summary.account().all());
    }

    /** Several jobs may come after the same one, so each of them also waits until its output folder is free. */
    private void awaitTurn(String after, Submissions submissions, boolean dryRun)
            throws BadJobException, IOException, InterruptedException {
        waits.queueForOut(out -> {
            if (!publisher.isAccepted()) {
                create(submissions).checkAhead();
            }
            announce("waiting until no other job is running in " + out);
        });
        // A job that has begun once is past its --after, even if the other has since been forgotten.
        if (lifecycle.firstStart().isEmpty()) {
            try (JobFinder other = new JobFinder(after, workers.farm(), clock)) {
                JobSummary found = other.find();
                if (!dryRun && !found.succeeded()) {
                    awaitSuccess(other, found, create(submissions));
                }
            }
        }
    }

    private void awaitSuccess(JobFinder other, JobSummary found, Submission submission)
            throws BadJobException, IOException, InterruptedException {
        if (other.isSurelyOver(found) && handover != null && handover.job().canResume()) {
            throw new CliException(ExitCode.FAILED, notItsTurn(found) + "\nResume that job first.");
        }
        submission.checkAhead();
        lifecycle.awaitJob(found.id());
        // The job is accepted even if the other has failed already, so that a script's path does not depend on timing.
        announce(
                other.isSurelyOver(found)
                        ? "cannot start, as job " + found.id() + " did not succeed"
                        : "waiting for job " + found.id());
        JobSummary ended = other.awaitEnd(found, lifecycle::isStopping, notice)
                .filter(over -> !lifecycle.isStopping())
                .orElseThrow(() -> new InterruptedIOException("interrupted while waiting for job " + found.id()));
        if (!ended.succeeded()) {
            throw new CliException(ExitCode.FAILED, notItsTurn(ended));
        }
        lifecycle.stopWaiting();
        waits.markUnattended();
    }

    /** Says why the job does not start yet, and makes it known, so that others can find it while it waits. */
    private void announce(String why) {
        notice.accept("job " + lifecycle.name() + ": " + why);
        publisher.accept();
    }

    private static String notItsTurn(JobSummary other) {
        return "it was to run after job " + other.id() + ", which " + JobWords.ending(other);
    }
}
