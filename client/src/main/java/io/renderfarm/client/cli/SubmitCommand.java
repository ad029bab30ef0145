package io.renderfarm.client.cli;

import io.renderfarm.api.internal.Ticker;
import io.renderfarm.api.wire.Identity;
import io.renderfarm.client.cli.common.CliException;
import io.renderfarm.client.cli.common.Verb;
import io.renderfarm.client.job.BadJobException;
import io.renderfarm.client.job.journal.Shard;
import io.renderfarm.client.job.request.Job;
import io.renderfarm.client.job.run.JobWaits;
import io.renderfarm.client.job.run.JsonResults;
import io.renderfarm.client.job.run.Progress;
import io.renderfarm.client.job.run.Submission;
import io.renderfarm.client.job.run.TextResults;
import io.renderfarm.client.lifecycle.ExitCode;
import io.renderfarm.client.lifecycle.JobDescription;
import io.renderfarm.client.lifecycle.JobLifecycle;
import io.renderfarm.client.local.Handover;
import io.renderfarm.client.local.Invocation;
import io.renderfarm.client.text.OutOfMemory;
import io.renderfarm.client.text.Terminal;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code renderfarm submit}: makes a {@link Job} of its arguments, and runs it here or in the background. */
@Command(
        name = "submit",
        modelTransformer = EncoderFlags.class,
        description =
                "Render pictures, on this machine or on a farm. Running it again does only what is missing or changed.")
final class SubmitCommand extends Verb {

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

    @Option(
            names = "--detach",
            description =
                    "Check the job, print its name, and run it in the background, where it outlives the terminal.")
    private boolean detach;

    @Option(
            names = "--after",
            paramLabel = "JOB",
            description = "Start when that job has succeeded, and look for the sources only then. Fail if it does not.")
    private @Nullable String after;

    /** Set in the background process of a job that is detached or resumed. */
    private @Nullable Handover handover;

    void runInBackground(Handover from) {
        handover = from;
    }

    @Override
    public Integer call() throws InterruptedException {
        OutOfMemory.adviseWhenThreadsDie();
        Job asked = toJob();
        List<String> words = spec.root().commandLine().getParseResult().originalArgs();
        List<String> arguments = words.subList(words.indexOf(spec.name()) + 1, words.size());
        boolean piped = String.valueOf(asked.list()).equals("-");
        Invocation invocation =
                Invocation.of(arguments, Path.of("").toAbsolutePath(), System.getenv(), piped && !dryRun);
        if (detach && !dryRun && handover == null) {
            try {
                return new Detaching(this, json).submit(invocation, arguments);
            } catch (IOException e) {
                throw new CliException(ExitCode.USAGE, e);
            }
        }
        JobLifecycle lifecycle = new JobLifecycle(
                new JobDescription(
                        handover == null ? Identity.fresh() : handover.job().name(),
                        asked.label() + (asked.output() == null ? "" : " -> " + asked.output()),
                        Identity.client(),
                        workers.priority()),
                handover == null ? null : handover.earlierTimes().orElse(null),
                Ticker.SYSTEM);
        return new SubmittedJob(lifecycle, invocation, workers, handover, this::notice, Ticker.SYSTEM)
                .run((waits, onRendering) -> submission(asked, lifecycle, waits, onRendering), after, dryRun, err());
    }

    private Job toJob() {
        Shard part = shard == null ? Shard.WHOLE : CliException.parse("--shard", shard, Shard::parse);
        if (report != null && !report.matches("(?is)|.*\\.html?")) {
            throw CliException.usage(
                    "--report names an .html file, not '" + report + "'; for the default, put it after the INPUTs");
        }
        if (detach && events) {
            throw CliException.usage("nobody would read the --events of a detached job; use 'renderfarm wait --json'");
        }
        job.blendFile().ifPresent(scene::takeAsScene);
        scene.validate(part.count() > 1);
        try {
            return job.toJob(EncoderFlags.of(spec), scene, workers.engine(), part, force, report);
        } catch (BadJobException e) {
            throw new CliException(ExitCode.USAGE, e);
        }
    }

    private Submission submission(Job asked, JobLifecycle lifecycle, JobWaits waits, Runnable onRendering) {
        boolean forScripts = handover == null && (json || events);
        Path folder = handover == null && report == null ? null : Path.of("").toAbsolutePath();
        return new Submission(
                asked,
                workers::builder,
                workers.isEmbedded(),
                lifecycle,
                waits,
                new Submission.Console(
                        this::notice,
                        new Progress(err(), progressStyle(), lifecycle::isPaused, Ticker.SYSTEM),
                        out -> forScripts
                                ? new JsonResults(out(), out, events, Ticker.SYSTEM)
                                : new TextResults(out(), out),
                        onRendering,
                        lifecycle::isInterrupted,
                        list -> RetryCommand.of(spec.commandLine().getParseResult(), list, folder)),
                Ticker.SYSTEM);
    }

    private void notice(String line) {
        tell(err(), line);
    }

    private Progress.Style progressStyle() {
        if (log.isQuiet()) {
            return Progress.Style.NOTHING;
        }
        return !events && Terminal.isError() ? Progress.Style.BAR : Progress.Style.LINES;
    }
}
