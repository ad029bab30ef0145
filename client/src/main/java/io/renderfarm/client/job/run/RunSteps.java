package io.renderfarm.client.job.run;

import io.renderfarm.api.Cause;
import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.client.job.out.Backups;
import io.renderfarm.client.job.request.Job;
import io.renderfarm.client.lifecycle.JobLifecycle;
import io.renderfarm.client.store.Location;
import io.renderfarm.client.store.RemoteLocation;
import io.renderfarm.client.text.OutOfMemory;
import io.renderfarm.client.tracker.FarmTracker;
import io.renderfarm.client.tracker.InternalAccess;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The steps of a run that has been planned, from the last checks to its summary. */
final class RunSteps {
    private final Job job;
    private final PlannedRun run;
    private final FarmTracker tracker;
    private final JobLifecycle lifecycle;
    private final Submission.Console console;
    private final FinalOutputs finalOutputs;
    private final Supplier<Duration> elapsed;
    private final EngineMix engines;
    private final List<Location> alsoWritten = new ArrayList<>();
    private final List<Location> alsoUpToDate = new ArrayList<>();
    private @Nullable Location failureList;
    private Pruning pruning = Pruning.NONE;
    private Backups.@Nullable Total allBackups;

    /** The first thing that kept the job from finishing. Later steps are still tried, and the summary still printed. */
    private @Nullable IOException trouble;

    /**
     * What is written after the last image.
     *
     * @param beforePruning the manifest and the assembled files, as old outputs go only once these are there
     * @param last the report, which tells of all else
     */
    record FinalOutputs(List<FinalOutput> beforePruning, List<FinalOutput> last) {
        List<FinalOutput> all() {
            return Stream.concat(beforePruning.stream(), last.stream()).toList();
        }
    }

    private interface Step {
        void run() throws IOException, InterruptedException;
    }

    RunSteps(
            Job job,
            PlannedRun run,
            FarmTracker tracker,
            JobLifecycle lifecycle,
            Submission.Console console,
            FinalOutputs finalOutputs,
            Supplier<Duration> elapsed) {
        this.job = job;
        this.run = run;
        this.tracker = tracker;
        this.lifecycle = lifecycle;
        this.console = console;
        this.finalOutputs = finalOutputs;
        this.elapsed = elapsed;
        this.engines = new EngineMix(() -> InternalAccess.connected(tracker), job.engine());
    }

    /** Throws IOException only before the first image. */
    Summary render(Results results) throws IOException, InterruptedException {
        takeOut();
        boolean wasSuspect = markRunning();
        RunAccount account = startRendering(results);
        attempt(() -> new JobRun(tracker, run, account).run(console.interrupted(), lifecycle::isCancelled));
        if (isOutInPlace()) {
            attempt(() -> clearSuspicion(account, wasSuspect));
            attempt(() -> listFailures(account));
            attempt(() -> findLeftovers(account));
            write(finalOutputs.beforePruning(), account);
            attempt(() -> prune(account));
            write(finalOutputs.last(), account);
            countBackups();
        }
        Summary summary = summary(account);
        lifecycle.windUp(summary.time(), summary.products(run.out()));
        results.summary(summary);
        return summary;
    }

    /** Locks OUT, sees that workers can write there, and saves what planning has learnt. */
    private void takeOut() throws IOException {
        boolean anyWork = !run.plan().forWorkers().isEmpty();
        // A remote OUT is checked before its lock is written there. A shared folder must exist to be checked.
        boolean remote = run.out().location() instanceof RemoteLocation;
        if (anyWork && remote) {
            InternalAccess.requireWritable(tracker, run.out().location());
        }
        run.state().lock();
        if (anyWork && !remote) {
            InternalAccess.requireWritable(tracker, run.out().location());
        }
        run.askers().save();
        run.plan().renewKeptDates();
        run.journal().begin();
    }

    /** Opens the final outputs too, and returns whether the run before this one left its mark. */
    private boolean markRunning() throws IOException, InterruptedException {
        boolean wasSuspect = run.state().isSuspect();
        run.state().markRunning(tracker.job());
        try {
            for (FinalOutput finalOutput : finalOutputs.all()) {
                finalOutput.open();
            }
        } catch (IOException refusal) {
            if (!wasSuspect) {
                run.state().markSound();
            }
            throw refusal;
        }
        return wasSuspect;
    }

    private RunAccount startRendering(Results results) {
        List<RunListener> listeners = new ArrayList<>(List.of(console.progress(), results, engines));
        listeners.addAll(finalOutputs.all());
        if (job.rendersBlendFile()) {
            listeners.add(run.logs());
        }
        RunAccount account = new RunAccount(tracker.job(), run.plan().items().groups(), run.plan()::item, listeners);
        lifecycle.startRendering(new RunWork(tracker, account));
        console.onRendering().run();
        return account;
    }

    /** If it has been moved, that is the cause of whatever else went wrong. */
    private boolean isOutInPlace() {
        try {
            run.state().requireInPlace();
            return true;
        } catch (IOException moved) {
            trouble = moved;
            return false;
        }
    }

    /** A run that stopped early has cleared no picture of suspicion. */
    private void clearSuspicion(RunAccount account, boolean wasSuspect) throws IOException {
        if (!account.failures().any(Cause.CRASH) && !(wasSuspect && account.anyAborted())) {
            // The mark also has the next run look for outputs whose lines were not saved.
            run.journal().flush();
            run.state().markSound();
        }
    }

    /** A run that stopped early has not retried all that the old lists hold. */
    private void listFailures(RunAccount account) throws IOException, InterruptedException {
        if (!account.anyAborted()) {
            failureList =
                    new FailureList(run).update(account.failures().byName()).orElse(null);
        }
    }

    private void findLeftovers(RunAccount account) throws IOException {
        if (isGoingWell(account)) {
            pruning = Pruning.without(run.leftovers(account.failures().items()));
        }
    }

    private void write(List<FinalOutput> outputs, RunAccount account) throws InterruptedException {
        for (FinalOutput output : outputs) {
            attempt(() -> output.write(summary(account)));
        }
    }

    private void prune(RunAccount account) throws IOException, InterruptedException {
        if (job.prune() && isGoingWell(account)) {
            pruning = new Pruner(run).prune(pruning.leftovers(), this::note);
        }
    }

    /** A remote store that has stopped the job is not waited for again. */
    private void countBackups() throws InterruptedException {
        if (trouble == null || run.out().location().file().isPresent()) {
            attempt(() -> allBackups = run.overwrites().backups().total());
        }
    }

    private boolean isGoingWell(RunAccount account) {
        return !account.anyAborted()
                && trouble == null
                && !console.interrupted().getAsBoolean();
    }

    private void attempt(Step step) throws InterruptedException {
        try {
            step.run();
        } catch (IOException e) {
            note(OutOfMemory.caused(e) ? new IOException(OutOfMemory.advice(), e) : e);
        } catch (OutOfMemoryError e) {
            note(new IOException(OutOfMemory.advice(), e));
        }
    }

    private void note(IOException failure) {
        trouble = trouble == null ? failure : trouble;
    }

    private Summary summary(RunAccount account) {
        String stopped =
                console.interrupted().getAsBoolean() ? "interrupted" : trouble == null ? null : Reasons.of(trouble);
        return new Summary(
                account,
                elapsed.get(),
                run.sources().passedOver(),
                run.sources().remarks(),
                stopped,
                trouble,
                failureList,
                failureList == null
                        ? null
                        : console.retryCommand().apply(run.out().shown(failureList)),
                alsoWritten,
                alsoUpToDate,
                pruning,
                FilesInTheWay.of(run.overwrites(), allBackups),
                engines.workers());
    }
}
