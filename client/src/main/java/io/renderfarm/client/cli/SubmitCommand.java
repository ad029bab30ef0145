package io.renderfarm.client.cli;

import io.renderfarm.api.Engine;
import io.renderfarm.api.internal.text.Printable;
import io.renderfarm.client.job.Abilities;
import io.renderfarm.client.job.BadJobException;
import io.renderfarm.client.job.OutFolder;
import io.renderfarm.client.job.Plan;
import io.renderfarm.client.job.journal.Journal;
import io.renderfarm.client.job.journal.Shard;
import io.renderfarm.client.job.journal.StateFolder;
import io.renderfarm.client.job.run.AssemblyOutput;
import io.renderfarm.client.job.run.JsonResults;
import io.renderfarm.client.job.run.Progress;
import io.renderfarm.client.job.run.ReportOutput;
import io.renderfarm.client.job.run.Results;
import io.renderfarm.client.job.run.TextResults;
import io.renderfarm.client.text.Terminal;
import io.renderfarm.client.tracker.FarmTracker;
import io.renderfarm.client.tracker.FarmUnavailableException;
import io.renderfarm.client.tracker.TrackerBuilder;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/**
 * {@code renderfarm submit}: everything up to the first image. What fails here is a refusal, and leaves OUT as it was.
 */
@Command(
        name = "submit",
        modelTransformer = EncoderFlags.class,
        description =
                "Render pictures, on this machine or on a farm. Running it again does only what is missing or changed.")
final class SubmitCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Mixin
    private JobOptions job;

    @Mixin
    private SceneOptions scene;

    @Mixin
    private TrackerOptions workers;

    @Option(
            names = "--shard",
            paramLabel = "I/N",
            description = "Do only part I of N, counted from 0. Parts may run at the same time into one OUT.")
    private @Nullable String shard;

    @Option(names = "--force", description = "Render also what is up to date.")
    private boolean force;

    @Option(names = "--dry-run", description = "Check the job and show what would be written.")
    private boolean dryRun;

    @Option(names = "--json", description = "Print the summary as one JSON object.")
    private boolean json;

    @Option(
            names = "--events",
            description = "Print a JSON line as each image and each group finishes, then the summary.")
    private boolean events;

    @Option(
            names = "--report",
            paramLabel = "FILE",
            arity = "0..1",
            description = "Write an HTML page of the results. Default: OUT/report.html.")
    private @Nullable String report;

    @Mixin
    private LogOptions log;

    @Override
    public Integer call() throws InterruptedException {
        PrintWriter err = spec.commandLine().getErr();
        try (Interruption interruption = new Interruption(err)) {
            return submit(new Submission(interruption, new Progress(err, progressStyle())));
        } catch (FarmUnavailableException e) {
            throw new CliException(ExitCode.NO_FARM, e);
        } catch (BadJobException | IOException e) {
            throw new CliException(ExitCode.USAGE, e);
        }
    }

    private int submit(Submission submission) throws BadJobException, IOException, InterruptedException {
        TrackerBuilder builder = workers.builder();
        Shard part = shard();
        if (report != null && !report.matches("(?is)|.*\\.html?")) {
            throw CliException.usage(
                    "--report names an .html file, not '" + report + "'; for the default, put it after the INPUTs");
        }
        scene.validate(part.count() > 1);
        JobOptions.Request request = job.read(scene.given(), EncoderFlags.of(spec));
        OutFolder out = request.out();
        try (StateFolder state = new StateFolder(out.path(), part);
                Journal journal = new Journal(state)) {
            if (state.exists() && !dryRun) {
                // Before any wait for a farm. A new folder is made only once the job is known to be good.
                state.lock();
            }
            try (FarmTracker tracker = open(builder, request, state)) {
                if (scene.given()) {
                    AssemblyOutput frames = new AssemblyOutput(
                            scene.plan(tracker, request.flags().name()), tracker);
                    frames.addFrames(request.sources(), out, request.flags());
                    submission.add(frames);
                }
                if (report != null) {
                    Path page =
                            report.isEmpty() ? out.path().resolve("report" + part.suffix() + ".html") : Path.of(report);
                    submission.add(new ReportOutput(page, request.label(), out, workers.builder()));
                }
                Plan plan =
                        new Plan(request.sources(), out, state, Abilities.of(tracker.preflight()), workers.engine());
                plan.consult(journal, force);
                plan.requireSafeOutputs();
                PrintWriter stdout = spec.commandLine().getOut();
                Results results = json || events ? new JsonResults(stdout, out, events) : new TextResults(stdout, out);
                if (dryRun) {
                    results.dryRun(plan, submission.otherFiles());
                    return ExitCode.OK;
                }
                return submission.run(tracker, plan, state, journal, results);
            }
        }
    }

    private Shard shard() {
        try {
            return shard == null ? Shard.WHOLE : Shard.parse(shard);
        } catch (IllegalArgumentException e) {
            throw CliException.usage("--shard: " + e.getMessage());
        }
    }

    private FarmTracker open(TrackerBuilder builder, JobOptions.Request request, StateFolder state) throws IOException {
        if (workers.isEmbedded() && state.isSuspect() && !dryRun) {
            tell("The last run here died or met a picture that crashes, so this one renders in child processes.");
            builder.isolate(true);
        }
        FarmTracker tracker = builder.label(
                        request.label() + " -> " + request.out().typed())
                .scratch(state.scratch())
                .open();
        if (workers.engine() == Engine.AUTO) {
            tracker.preflight().missingEngines().forEach(this::tell);
        }
        return tracker;
    }

    private Progress.Style progressStyle() {
        if (log.isQuiet()) {
            return Progress.Style.NOTHING;
        }
        return !events && Terminal.isError() ? Progress.Style.BAR : Progress.Style.LINES;
    }

    private void tell(String line) {
        if (!log.isQuiet()) {
            spec.commandLine().getErr().println(Printable.of(line));
        }
    }
}
