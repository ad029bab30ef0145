package io.renderfarm.client.cli;

import io.renderfarm.api.internal.text.Printable;
import io.renderfarm.api.wire.JobSummary;
import io.renderfarm.client.cli.common.Verb;
import io.renderfarm.client.lifecycle.ExitCode;
import io.renderfarm.client.local.Invocation;
import io.renderfarm.client.local.LocalJob;
import io.renderfarm.client.text.Units;
import io.renderfarm.client.watch.status.JobWords;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code renderfarm wait}. */
@Command(name = "wait", description = "Wait until a job is over, say how it ended, and exit with its own code.")
final class WaitCommand extends Verb {
    private static final int MOST_ERRORS = 10;

    @Mixin
    private NamedJob job;

    @Option(names = "--json", description = "Print the job as one JSON object, as in jobs --json.")
    private boolean json;

    @Override
    public Integer call() throws InterruptedException {
        try (JobFinder finder = job.finder()) {
            JobSummary ended = finder.awaitEnd(finder.find(), () -> false, line -> tell(err(), line))
                    .orElseThrow();
            if (json) {
                JobsCommand.toJson(ended, finder.local()).print(out());
            } else if (ended.times().started() != null) {
                tell(
                        out(),
                        "Job " + ended.id() + (ended.succeeded() ? " succeeded in " : " ran for ")
                                + Units.duration(Duration.ofMillis(ended.times().elapsedMillis())) + ": "
                                + JobWords.countsOfTotal(ended.all()));
            }
            String backups = ended.products().backupFolder();
            if (backups != null) {
                tell(
                        err(),
                        "It replaced files that were not its own. The old ones are in "
                                + fromAnywhere(backups, finder.local()));
            }
            if (!ended.succeeded()) {
                explain(ended, finder.local());
            }
            // A job that vanished has no code of its own.
            return Objects.requireNonNullElse(ended.exitCode(), ExitCode.FAILED);
        }
    }

    private void explain(JobSummary ended, Optional<LocalJob> local) {
        ended.errors().stream()
                // A single error is not listed, because the line that follows quotes it.
                .limit(ended.errors().size() > 1 ? MOST_ERRORS : 0)
                .forEach(error -> err().println(Printable.of("error: " + error.source() + ": " + error.reason())));
        err().println(Printable.of("renderfarm: job " + ended.id() + " " + JobWords.ending(ended)));
        String failures = ended.products().failureList();
        if (failures != null) {
            tell(err(), "The errors are listed in " + fromAnywhere(failures, local));
        }
        local.map(LocalJob::log).filter(Files::exists).ifPresent(log -> tell(err(), "Its log is " + log));
        if (local.filter(LocalJob::canResume).isPresent()) {
            tell(err(), "To do what is left: renderfarm resume " + ended.id());
        }
    }

    /** Resolves a path from the job's summary against the folder in which the job was started. */
    private static String fromAnywhere(String file, Optional<LocalJob> local) {
        try {
            Optional<Invocation> invocation = local.isEmpty() || file.contains("://")
                    ? Optional.empty()
                    : local.get().invocation();
            return invocation
                    .map(known -> known.folder().resolve(file).toString())
                    .orElse(file);
        } catch (IOException | InvalidPathException damagedRecord) {
            return file;
        }
    }
}
