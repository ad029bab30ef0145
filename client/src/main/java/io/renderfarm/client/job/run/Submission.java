package io.renderfarm.client.job.run;

import io.renderfarm.api.Engine;
import io.renderfarm.api.internal.Ticker;
import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.api.wire.WorkerInfo;
import io.renderfarm.client.job.BadJobException;
import io.renderfarm.client.job.blend.BlendJob;
import io.renderfarm.client.job.journal.Journal;
import io.renderfarm.client.job.journal.StateFolder;
import io.renderfarm.client.job.manifest.Manifest;
import io.renderfarm.client.job.out.Asker;
import io.renderfarm.client.job.out.Backups;
import io.renderfarm.client.job.out.OutFolder;
import io.renderfarm.client.job.plan.Leftovers;
import io.renderfarm.client.job.plan.Plan;
import io.renderfarm.client.job.request.Abilities;
import io.renderfarm.client.job.request.Forecheck;
import io.renderfarm.client.job.request.Job;
import io.renderfarm.client.job.scene.FrameJob;
import io.renderfarm.client.job.scene.SceneJob;
import io.renderfarm.client.job.source.Sources;
import io.renderfarm.client.lifecycle.JobLifecycle;
import io.renderfarm.client.store.Location;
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
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Takes a {@link Job} from its sources to its plan, and has {@link RunSteps} run that, once. */
public final class Submission {
    private final Job job;
    private final Supplier<TrackerBuilder> workers;
    private final boolean embedded;
    private final JobLifecycle lifecycle;
    private final JobWaits waits;
    private final Console console;
    private final Ticker clock;

    /**
     * Whoever watches the job, and may stop it.
     *
     * @param notice takes a line of advice
     * @param onRendering called before the first image, from when on there is something to wind up
     * @param retryCommand gives the command that runs the job on the failure list at a path
     */
    public record Console(
            Consumer<String> notice,
            RunListener progress,
            Function<OutFolder, Results> results,
            Runnable onRendering,
            BooleanSupplier interrupted,
            UnaryOperator<String> retryCommand) {}

    /** {@code embedded} says that the trackers render in this process. */
    public Submission(
            Job job,
            Supplier<TrackerBuilder> workers,
            boolean embedded,
            JobLifecycle lifecycle,
            JobWaits waits,
            Console console,
            Ticker clock) {
        this.job = job;
        this.workers = workers;
        this.embedded = embedded;
        this.lifecycle = lifecycle;
        this.waits = waits;
        this.console = console;
        this.clock = clock;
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
        try {
            return planAndRun(dryRun);
        } finally {
            console.progress().prepared();
        }
    }

    private Optional<Summary> planAndRun(boolean dryRun) throws BadJobException, IOException, InterruptedException {
        long startNanos = clock.nanos();
        TrackerBuilder builder = workers.get();
        Sources sources = Sources.of(job, console.progress());
        console.progress().prepared();
        lifecycle.relabel(job.label() + " -> " + sources.out().typed());
        try (StateFolder state = new StateFolder(sources.out().location(), job.shard());
                Journal journal = new Journal(state);
                FarmTracker tracker = openTracker(builder, sources, state, dryRun)) {
            FrameJob scene = addFrames(sources, tracker);
            PlannedRun run = plan(sources, state, journal, tracker);
            RunSteps.FinalOutputs finalOutputs = finalOutputs(run, scene, tracker);
            run.plan().requireSafeOutputs();
            List<Location> alsoToWrite =
                    dryRun || run.overwrites().needsForesight() ? foresee(run, finalOutputs) : List.of();
            console.progress().prepared();
            Results results = console.results().apply(run.out());
            if (dryRun) {
                show(run, scene == null ? List.of() : scene.filesFound(), alsoToWrite, results);
                return Optional.empty();
            }
            Supplier<Duration> elapsed = () -> Duration.ofNanos(clock.nanos() - startNanos);
            return Optional.of(
                    new RunSteps(job, run, tracker, lifecycle, console, finalOutputs, elapsed).render(results));
        }
    }

    private FarmTracker openTracker(TrackerBuilder builder, Sources sources, StateFolder state, boolean dryRun)
            throws BadJobException, IOException {
        if (!dryRun) {
            waits.lockBeforePlanning(state);
        }
        if (embedded && !dryRun && state.isSuspect()) {
            console.notice()
                    .accept(
                            "The last run here died or met a picture that crashes, so this one renders in child processes.");
            builder.isolate(true);
        }
        InternalAccess.forJob(builder, sources.urls(), state.scratch());
        FarmTracker tracker = waits.openTracker(builder);
        if (job.engine() == Engine.AUTO) {
            tellOfMissingEngines(tracker);
        }
        return tracker;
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

    /** Returns the frames, if the job has a scene or a .blend file. */
    private @Nullable FrameJob addFrames(Sources sources, FarmTracker tracker)
            throws BadJobException, IOException, InterruptedException {
        if (job.scene() == null) {
            return null;
        }
        Asker asker = job.asker(sources.out()).orElseThrow();
        if (job.rendersBlendFile()) {
            BlendJob blend = new BlendJob(job.scene(), tracker.preflight());
            blend.notices(InternalAccess.connected(tracker)).forEach(console.notice());
            sources.addFrames(blend.frames(), blend.outputs(job.flags()), asker);
            return blend;
        }
        SceneJob scene = new SceneJob(job.scene(), tracker.preflight());
        AssemblyOutput.addFrames(scene, sources, job.flags(), asker);
        return scene;
    }

    private PlannedRun plan(Sources sources, StateFolder state, Journal journal, FarmTracker tracker)
            throws BadJobException, IOException {
        Plan plan =
                new Plan(sources, state, Abilities.of(tracker.preflight()), job.engine(), job.series(sources.out()));
        // A forced job that is resumed does not render again what it has itself rendered.
        long trustedFrom = job.force() ? lifecycle.firstStart().orElse(Long.MAX_VALUE) : Long.MIN_VALUE;
        return PlannedRun.of(
                job, sources, state, journal, plan, new Backups(state, lifecycle.name(), clock), trustedFrom);
    }

    private RunSteps.FinalOutputs finalOutputs(PlannedRun run, @Nullable FrameJob scene, FarmTracker tracker)
            throws BadJobException, IOException {
        OutFolder out = run.out();
        List<FinalOutput> beforePruning = new ArrayList<>();
        if (job.manifest() != null) {
            // First, as it needs none of the others, and one that fails counts as a stop.
            beforePruning.add(new ManifestOutput(
                    job.manifest().isEmpty() ? out.location().resolve(Manifest.USUAL_NAME) : out.locate(job.manifest()),
                    run));
        }
        if (scene != null) {
            beforePruning.add(new AssemblyOutput(
                    scene, tracker, run, job.asker(out).orElseThrow().fingerprint()));
        }
        if (job.report() == null) {
            return new RunSteps.FinalOutputs(beforePruning, List.of());
        }
        Path page = job.report().isEmpty()
                ? out.path().resolve("report" + job.shard().suffix() + ".html")
                : Path.of(job.report());
        TrackerBuilder previews = workers.get();
        InternalAccess.forJob(previews, run.sources().urls(), null);
        return new RunSteps.FinalOutputs(beforePruning, List.of(new ReportOutput(page, job.label(), run, previews)));
    }

    /** Looks for files in the way, and returns the final outputs that are to be written. */
    private static List<Location> foresee(PlannedRun run, RunSteps.FinalOutputs finalOutputs)
            throws BadJobException, IOException {
        run.plan().foreseeOverwrites(run.overwrites(), run.ownFiles());
        List<Location> files = new ArrayList<>();
        for (FinalOutput finalOutput : finalOutputs.all()) {
            for (Location file : finalOutput.toWrite()) {
                if (finalOutput.foresee(file)) {
                    files.add(file);
                }
            }
        }
        return files;
    }

    private void show(PlannedRun run, List<Path> needed, List<Location> alsoToWrite, Results results)
            throws IOException {
        run.sources().remarks().forEach(remark -> console.notice().accept(TextResults.line(remark)));
        Leftovers leftovers = run.leftovers(run.plan().failing());
        Pruning pruning = job.prune() ? new Pruner(run).plan(leftovers) : Pruning.without(leftovers);
        results.dryRun(run.plan(), needed, alsoToWrite, pruning, FilesInTheWay.of(run.overwrites(), null));
    }
}
