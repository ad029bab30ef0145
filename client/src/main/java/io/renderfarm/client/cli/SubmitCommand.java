package io.renderfarm.client.cli;

import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.api.wire.Identity;
import io.renderfarm.api.wire.JobSummary;
import io.renderfarm.client.cli.common.CliException;
import io.renderfarm.client.cli.common.ExitCode;
import io.renderfarm.client.cli.common.Verb;
import io.renderfarm.client.job.BadJobException;
import io.renderfarm.client.job.Job;
import io.renderfarm.client.job.journal.Shard;
import io.renderfarm.client.job.run.JsonResults;
import io.renderfarm.client.job.run.Progress;
import io.renderfarm.client.job.run.RunAccount;
import io.renderfarm.client.job.run.Standing;
import io.renderfarm.client.job.run.Submission;
import io.renderfarm.client.job.run.Summary;
import io.renderfarm.client.job.run.TextResults;
import io.renderfarm.client.local.Handover;
import io.renderfarm.client.local.Invocation;
import io.renderfarm.client.text.OutOfMemory;
import io.renderfarm.client.text.Terminal;
import io.renderfarm.client.tracker.FarmUnavailableException;
import io.renderfarm.client.watch.status.JobWords;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code renderfarm submit}: makes a {@link Job} of its arguments, and an exit code of how it ended. */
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
        Standing standing = new Standing(
                handover == null ? Identity.fresh() : handover.job().name(),
                asked.label() + (asked.output() == null ? "" : " -> " + asked.output()),
                workers.priority(),
                workers.waitsByDefault(),
                handover == null ? null : handover.earlierTimes().orElse(null));
        try (Interruption interruption = new Interruption(err());
                Recording recording =
                        new Recording(standing, invocation, workers, handover, interruption, this::notice)) {
            return run(asked, standing, recording, interruption);
        }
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
        scene.validate(part.count() > 1);
        try {
            return job.toJob(EncoderFlags.of(spec), scene, workers.engine(), part, force, report);
        } catch (BadJobException e) {
            throw new CliException(ExitCode.USAGE, e);
        }
    }

    /** However the job ends, its record gets the code and the reason that the terminal does. */
    private int run(Job asked, Standing standing, Recording recording, Interruption interruption)
            throws InterruptedException {
        RuntimeException failure;
        try {
            recording.start();
            int code = submit(asked, standing, recording, interruption);
            if (interruption.isRequested()) {
                standing.end(interruption.exitCode(), interruption.reason());
                return interruption.exitCode();
            }
            standing.end(code, null);
            return code;
        } catch (FarmUnavailableException e) {
            failure = new CliException(ExitCode.NO_FARM, e);
        } catch (BadJobException | IOException e) {
            failure = standing.isCancelled()
                    ? new CliException(ExitCode.FAILED, Standing.CANCELLED)
                    : new CliException(ExitCode.USAGE, e);
        } catch (OutOfMemoryError e) {
            failure = CliException.usage(OutOfMemory.advice());
        } catch (RuntimeException e) {
            failure = e;
        }
        if (interruption.isRequested()) {
            standing.end(interruption.exitCode(), interruption.reason());
            return interruption.exitCode();
        }
        standing.end(
                failure instanceof CliException foreseen ? foreseen.exitCode() : ExitCode.FAILED,
                Reasons.of(failure).replace("\n" + Interruption.HOW_TO_CONTINUE, ""));
        throw failure;
    }

    private int submit(Job asked, Standing standing, Recording recording, Interruption interruption)
            throws BadJobException, IOException, InterruptedException {
        boolean forScripts = handover == null && (json || events);
        // Made anew after a wait, which its clocks must not count.
        Supplier<Submission> submission = () -> new Submission(
                asked,
                workers::builder,
                workers.isEmbedded(),
                standing,
                new Submission.Console(
                        this::notice,
                        new Progress(err(), progressStyle(), standing::isPaused),
                        out -> forScripts ? new JsonResults(out(), out, events) : new TextResults(out(), out),
                        recording::accept,
                        interruption::isRequested));
        // A job that has begun once is past its --after, even if the other has since been forgotten.
        if (after != null && standing.firstStart().isEmpty()) {
            try (JobFinder other = new JobFinder(after, workers.farm())) {
                if (!awaitTurn(other, submission.get(), standing, recording, interruption)) {
                    return ExitCode.INTERRUPTED;
                }
            }
        }
        return submission.get().run(dryRun).map(SubmitCommand::exitCode).orElse(ExitCode.OK);
    }

    /** Returns true once the other job has succeeded, and false if this one was interrupted first. */
    private boolean awaitTurn(
            JobFinder other, Submission submission, Standing standing, Recording recording, Interruption interruption)
            throws BadJobException, IOException, InterruptedException {
        JobSummary found = other.find();
        if (dryRun || found.succeeded()) {
            return true;
        }
        if (other.isSurelyOver(found) && handover != null && handover.job().canResume()) {
            throw new CliException(ExitCode.FAILED, notItsTurn(found) + "\nResume that job first.");
        }
        submission.checkAhead();
        standing.follow(found.id());
        // One that has failed already is no refusal: a script would then do one thing or another by its timing.
        notice("job " + standing.name() + ": "
                + (other.isSurelyOver(found)
                        ? "cannot start, as job " + found.id() + " did not succeed"
                        : "waiting for job " + found.id()));
        recording.accept();
        Optional<JobSummary> ended =
                other.awaitEnd(found, () -> standing.isCancelled() || interruption.isRequested(), this::notice);
        if (standing.isCancelled()) {
            throw new CliException(ExitCode.FAILED, Standing.CANCELLED);
        }
        if (ended.isPresent() && !ended.get().succeeded()) {
            throw new CliException(ExitCode.FAILED, notItsTurn(ended.get()));
        }
        return ended.isPresent();
    }

    private static String notItsTurn(JobSummary other) {
        return "it was to run after job " + other.id() + ", which " + JobWords.ending(other);
    }

    private void notice(String line) {
        tell(err(), line);
    }

    private static int exitCode(Summary summary) {
        RunAccount account = summary.account();
        IOException trouble = summary.trouble();
        if (trouble != null) {
            throw new CliException(
                    trouble instanceof FarmUnavailableException ? ExitCode.NO_FARM : ExitCode.FAILED,
                    Reasons.of(trouble) + (account.anyAborted() ? "\n" + Interruption.HOW_TO_CONTINUE : ""));
        }
        return account.anyAborted() || !account.failures().isEmpty() ? ExitCode.FAILED : ExitCode.OK;
    }

    private Progress.Style progressStyle() {
        if (log.isQuiet()) {
            return Progress.Style.NOTHING;
        }
        return !events && Terminal.isError() ? Progress.Style.BAR : Progress.Style.LINES;
    }
}
