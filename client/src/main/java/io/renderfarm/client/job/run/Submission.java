package io.renderfarm.client.job.run;

import io.renderfarm.api.Cause;
import io.renderfarm.api.Engine;
import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.api.wire.WorkerInfo;
import io.renderfarm.client.job.Abilities;
import io.renderfarm.client.job.BadJobException;
import io.renderfarm.client.job.Forecheck;
import io.renderfarm.client.job.Job;
import io.renderfarm.client.job.OutFolder;
import io.renderfarm.client.job.Plan;
import io.renderfarm.client.job.Sources;
import io.renderfarm.client.job.StaleOutputs;
import io.renderfarm.client.job.journal.Journal;
import io.renderfarm.client.job.journal.StateFolder;
import io.renderfarm.client.job.scene.SceneJob;
import io.renderfarm.client.lifecycle.JobLifecycle;
import io.renderfarm.client.store.Location;
import io.renderfarm.client.store.bucket.BucketLocation;
import io.renderfarm.client.text.OutOfMemory;
import io.renderfarm.client.tracker.FarmTracker;
import io.renderfarm.client.tracker.FarmUnavailableException;
import io.renderfarm.client.tracker.InternalAccess;
import io.renderfarm.client.tracker.TrackerBuilder;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Takes a {@link Job} from its sources to its summary, once. */
public final class Submission {
    private final Job job;
    private final Supplier<TrackerBuilder> workers;
    private final boolean embedded;
    private final JobLifecycle lifecycle;
    private final JobWaits waits;
    private final Console console;
    private final List<FinalOutput> finalOutputs = new ArrayList<>();
    private final List<Location> alsoWritten = new ArrayList<>();
    private final List<Location> alsoUpToDate = new ArrayList<>();
    private long startNanos;
    private List<Path> assembled = List.of();
    private @Nullable Location failureList;
    private Pruning pruning = Pruning.NONE;

    /** The first thing that kept the job from finishing. Later steps are still tried, and the summary still printed. */
    private @Nullable IOException trouble;

    private interface Step {
        void run() throws IOException, InterruptedException;
    }

    /**
     * Whoever watches the job, and may stop it.
     *
     * @param notice takes a line of advice
     * @param onRendering called before the first image, from when on there is something to wind up
     */
    public record Console(
            Consumer<String> notice,
            RunListener progress,
            Function<OutFolder, Results> results,
            Runnable onRendering,
            BooleanSupplier interrupted) {}

    /** {@code embedded} says that the trackers render in this process. */
    public Submission(
            Job job,
            Supplier<TrackerBuilder> workers,
            boolean embedded,
            JobLifecycle lifecycle,
            JobWaits waits,
            Console console) {
        this.job = job;
        this.workers = workers;
        this.embedded = embedded;
        this.lifecycle = lifecycle;
        this.waits = waits;
        this.console = console;
    }

    /** Refuses a job that cannot run yet, for any fault that shows without its sources. */
    public void checkAhead() throws BadJobException, IOException {
        Forecheck outputs = job.checkWithoutSources();
        try (FarmTracker tracker = workers.get().waitForWorkers(Duration.ZERO).open()) {
            outputs.check(Abilities.of(tracker.preflight()));
        } catch (FarmUnavailableException e) {
            console.notice().accept("The filters are not checked yet: " + Reasons.of(e));
        }
    }

    /**
     * Plans the job and runs it, or with {@code dryRun} shows the plan and returns nothing. An exception is a refusal
     * before the first image, and leaves OUT as it was.
     */
    public Optional<Summary> run(boolean dryRun) throws BadJobException, IOException, InterruptedException {
        startNanos = System.nanoTime();
        try {
            return planAndRun(dryRun);
        } finally {
            console.progress().prepared();
        }
    }

    private Optional<Summary> planAndRun(boolean dryRun) throws BadJobException, IOException, InterruptedException {
        TrackerBuilder builder = workers.get();
        Sources sources = job.findSources(console.progress());
        console.progress().prepared();
        InternalAccess.usualUrls(builder, sources.urls());
        OutFolder out = sources.out();
        try (StateFolder state = new StateFolder(out.location(), job.shard());
                Journal journal = new Journal(state)) {
            lifecycle.relabel(job.label() + " -> " + out.typed());
            if (!dryRun) {
                waits.lockBeforePlanning(state);
            }
            if (embedded && state.isSuspect() && !dryRun) {
                console.notice()
                        .accept(
                                "The last run here died or met a picture that crashes, so this one renders in child processes.");
                builder.isolate(true);
            }
            InternalAccess.scratch(builder, state.scratch());
            try (FarmTracker tracker = waits.openTracker(builder)) {
                Plan plan = plan(tracker, sources, state);
                Pruner pruner = consult(plan, sources, state, journal);
                plan.requireSafeOutputs();
                console.progress().prepared();
                Results results = console.results().apply(out);
                if (dryRun) {
                    show(plan, pruner, results);
                    return Optional.empty();
                }
                return Optional.of(render(tracker, plan, out, state, journal, results, pruner));
            }
        }
    }

    private Plan plan(FarmTracker tracker, Sources sources, StateFolder state)
            throws BadJobException, IOException, InterruptedException {
        OutFolder out = sources.out();
        if (job.engine() == Engine.AUTO) {
            tellOfMissingEngines(tracker);
        }
        if (job.scene() != null) {
            AssemblyOutput frames = new AssemblyOutput(
                    new SceneJob(job.scene(), tracker.preflight()), tracker, out, state, job.asker(out));
            sources.askedBy(job.asker(out));
            frames.addFrames(sources, job.flags(), job.series(out));
            assembled = frames.targets();
            finalOutputs.add(frames);
        }
        if (job.report() != null) {
            Path page = job.report().isEmpty()
                    ? out.path().resolve("report" + job.shard().suffix() + ".html")
                    : Path.of(job.report());
            TrackerBuilder previews = workers.get();
            InternalAccess.usualUrls(previews, sources.urls());
            finalOutputs.add(new ReportOutput(page, job.label(), out, previews));
        }
        Plan plan = new Plan(sources, out, state, Abilities.of(tracker.preflight()), job.engine());
        if (job.manifest() != null) {
            Location file =
                    job.manifest().isEmpty() ? out.location().resolve("manifest.json") : out.locate(job.manifest());
            // First, as it needs none of the others, and one that fails counts as a stop.
            finalOutputs.add(0, new ManifestOutput(file, plan.manifest(), state));
        }
        return plan;
    }

    private void tellOfMissingEngines(FarmTracker tracker) {
        Map<String, Set<String>> lacking = new TreeMap<>();
        for (WorkerInfo worker : InternalAccess.connected(tracker)) {
            for (String advice : worker.capabilities().missing()) {
                lacking.computeIfAbsent(advice, first -> new TreeSet<>()).add(worker.name());
            }
        }
        lacking.forEach((advice, names) -> console.notice()
                .accept(embedded ? advice : "on " + TextResults.workers(List.copyOf(names)) + ": " + advice));
    }

    /** Finds what is up to date, and what is stale. A run that is a part of a job cannot tell the latter. */
    private Pruner consult(Plan plan, Sources sources, StateFolder state, Journal journal) throws IOException {
        StaleOutputs stale = new StaleOutputs(sources.out(), plan, sources.askers(), job.series(sources.out()));
        boolean whole = job.partial().isEmpty();
        // A forced job that is resumed does not render again what it has itself rendered.
        OptionalLong begun = job.force() ? lifecycle.firstStart() : OptionalLong.empty();
        begun.ifPresent(journal::distrustBefore);
        plan.consult(journal, job.force() && begun.isEmpty(), whole ? stale::consider : entry -> {});
        if (whole && !assembled.isEmpty()) {
            stale.considerAssemblies(state, assembled);
        }
        return new Pruner(stale, sources.doubts(), job.prune());
    }

    private void show(Plan plan, Pruner pruner, Results results) throws IOException {
        List<Location> files = new ArrayList<>();
        for (FinalOutput finalOutput : finalOutputs) {
            files.addAll(finalOutput.toWrite(plan));
        }
        results.dryRun(plan, files, pruner.plan(plan.failing()));
    }

    /** Throws IOException only before the first image. */
    private Summary render(
            FarmTracker tracker,
            Plan plan,
            OutFolder out,
            StateFolder state,
            Journal journal,
            Results results,
            Pruner pruner)
            throws IOException, InterruptedException {
        if (state.out() instanceof BucketLocation folder && !plan.forWorkers().isEmpty()) {
            InternalAccess.requireUploads(tracker, folder);
        }
        state.lock();
        Optional<Path> drafts = state.scratch().file();
        if (drafts.isPresent() && !plan.forWorkers().isEmpty()) {
            InternalAccess.openToWorkers(
                    tracker, drafts.get(), state.out().file().orElseThrow());
        }
        journal.begin();
        plan.claim(journal);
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
        List<RunListener> listeners = new ArrayList<>(List.of(console.progress(), results));

        EngineMix engines = new EngineMix(() -> InternalAccess.connected(tracker), job.engine());
        listeners.add(engines);
        listeners.addAll(finalOutputs);
        RunAccount account = new RunAccount(tracker.job(), plan.items().groups(), plan::item, listeners);
        lifecycle.startRendering(new RunWork(tracker, account));
        console.onRendering().run();
        attempt(() -> new JobRun(tracker, plan, state.out(), journal, account)
                .run(console.interrupted(), lifecycle::isCancelled));
        boolean crashed = account.failures().any(Cause.CRASH);
        // A run that stopped early has cleared no picture of suspicion, and has not retried all that the old list
        // holds.
        if (!crashed && !(wasSuspect && account.anyAborted())) {
            attempt(state::markSound);
        }
        if (!account.anyAborted()) {
            attempt(() -> failureList =
                    FailureList.write(state, account.failures().byName()).orElse(null));
        }
        if (!account.anyAborted() && trouble == null && !console.interrupted().getAsBoolean()) {
            attempt(() -> pruning = pruner.prune(account.failures().items(), this::note));
        }
        for (FinalOutput finalOutput : finalOutputs) {
            attempt(() -> finalOutput.write(summary(account, plan, engines)));
        }
        Summary summary = summary(account, plan, engines);
        lifecycle.windUp(summary.time(), summary.products(out));
        results.summary(summary);
        return summary;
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

    private Summary summary(RunAccount account, Plan plan, EngineMix engines) {
        String stopped =
                console.interrupted().getAsBoolean() ? "interrupted" : trouble == null ? null : Reasons.of(trouble);
        return new Summary(
                account,
                Duration.ofNanos(System.nanoTime() - startNanos),
                plan.passedOver(),
                stopped,
                trouble,
                failureList,
                alsoWritten,
                alsoUpToDate,
                pruning,
                engines.workers());
    }
}
