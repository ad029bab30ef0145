package io.renderfarm.client.cli;

import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.client.job.BadJobException;
import io.renderfarm.client.job.Job;
import io.renderfarm.client.job.journal.Shard;
import io.renderfarm.client.job.run.JsonResults;
import io.renderfarm.client.job.run.Progress;
import io.renderfarm.client.job.run.RunAccount;
import io.renderfarm.client.job.run.Submission;
import io.renderfarm.client.job.run.Summary;
import io.renderfarm.client.job.run.TextResults;
import io.renderfarm.client.text.Terminal;
import io.renderfarm.client.tracker.FarmUnavailableException;
import java.io.IOException;
import java.util.Optional;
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

    @Override
    public Integer call() throws InterruptedException {

        try (Interruption interruption = new Interruption(err())) {
            return submit(interruption);
        } catch (FarmUnavailableException e) {
            throw new CliException(ExitCode.NO_FARM, e);
        } catch (BadJobException | IOException e) {
            throw new CliException(ExitCode.USAGE, e);
        }
    }

    private int submit(Interruption interruption) throws BadJobException, IOException, InterruptedException {

        Shard part = shard == null ? Shard.WHOLE : CliException.parse("--shard", shard, Shard::parse);
        if (report != null && !report.matches("(?is)|.*\\.html?")) {
            throw CliException.usage(
                    "--report names an .html file, not '" + report + "'; for the default, put it after the INPUTs");
        }
        scene.validate(part.count() > 1);
        Job asked = job.toJob(EncoderFlags.of(spec), scene, workers.engine(), part, force, report);

        Submission submission = new Submission(
                asked,
                workers::builder,
                workers.isEmbedded(),
                new Submission.Console(
                        line -> tell(err(), line),
                        new Progress(err(), progressStyle()),
                        out -> json || events ? new JsonResults(out(), out, events) : new TextResults(out(), out),
                        interruption::renderingBegins,
                        interruption::isRequested));
        Optional<Summary> summary = submission.run(dryRun);
        if (interruption.isRequested()) {
            return ExitCode.INTERRUPTED;
        }
        return summary.map(SubmitCommand::exitCode).orElse(ExitCode.OK);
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
