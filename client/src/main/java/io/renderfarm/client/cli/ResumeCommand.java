package io.renderfarm.client.cli;

import io.renderfarm.api.wire.JobOrder;
import io.renderfarm.api.wire.JobSummary;
import io.renderfarm.client.cli.common.CliException;
import io.renderfarm.client.cli.common.Verb;
import io.renderfarm.client.lifecycle.ExitCode;
import io.renderfarm.client.local.Background;
import io.renderfarm.client.local.Invocation;
import io.renderfarm.client.local.LocalJob;
import io.renderfarm.client.local.PipedList;
import io.renderfarm.client.watch.status.JobWords;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code renderfarm resume}. */
@Command(
        name = "resume",
        description =
                "Continue a paused job; or, in the background, one of yours on this machine that crashed, failed or was stopped.")
final class ResumeCommand extends Verb {
    @Mixin
    private NamedJob job;

    @Parameters(
            index = "1..*",
            paramLabel = "URL",
            description = "Each of the job's URLs that held a password or a signature, as those are not stored.")
    private List<String> urls = new ArrayList<>();

    @Option(
            names = "--header",
            paramLabel = "'NAME: VALUE'",
            description =
                    "A header that the job was given, as those are not stored unless they came from a file. May be repeated.")
    private List<String> headers = new ArrayList<>();

    @Option(
            names = "--list",
            paramLabel = "-",
            description =
                    "Read the job's piped list from standard input again, if it held a secret and so was not stored.")
    private @Nullable String list;

    @Override
    public Integer call() throws InterruptedException {
        try (JobFinder finder = job.finder()) {
            Optional<LocalJob> local = finder.local().filter(LocalJob::canResume);
            if (local.isEmpty()) {
                return carryOn(finder);
            }
            try (Background background = Background.awaitTurn(local.get())) {
                Optional<Invocation> stopped =
                        isUnderWay(local.get()) ? Optional.empty() : local.get().invocation();
                return stopped.isEmpty() ? carryOn(finder) : restart(background, local.get(), stopped.get());
            }
        } catch (IOException e) {
            throw new CliException(ExitCode.USAGE, e);
        }
    }

    /** Reads the summary only if the job has a process. A power cut may have damaged that of a dead job. */
    private static boolean isUnderWay(LocalJob local) throws IOException {
        return local.isAlive()
                && local.summary().filter(job -> job.state().isOver()).isEmpty();
    }

    private int carryOn(JobFinder finder) throws InterruptedException {
        JobSummary found = finder.find();
        if (found.state() == JobSummary.State.PAUSED) {
            finder.order(JobOrder.RESUME);
            tell(out(), "Job " + job.name() + " goes on.");
        } else if (!found.state().isOver()) {
            tell(out(), "Job " + job.name() + " is " + found.state() + " already.");
        } else if (found.succeeded()) {
            tell(out(), "Job " + job.name() + " has succeeded, so nothing is left to do.");
        } else {
            throw CliException.usage("job " + job.name() + " " + JobWords.ending(found) + "\nOnly " + found.client()
                    + " can resume it, on that machine.");
        }
        return ExitCode.OK;
    }

    private int restart(Background background, LocalJob local, Invocation invocation)
            throws IOException, InterruptedException {
        String subject = "job " + job.name();
        if (!Files.isDirectory(invocation.folder())) {
            throw CliException.usage(subject + " was started in " + invocation.folder() + ", which is gone");
        }
        // A header file is relative to this command's folder, and the job will run in another.
        List<String> given = headers.stream()
                .map(header -> header.startsWith("@")
                        ? "@" + Path.of(header.substring(1)).toAbsolutePath()
                        : header)
                .toList();
        List<String> arguments = CliException.parse(subject, "", none -> invocation.withSecrets(urls, given));
        boolean needsList = invocation.piped() && !PipedList.isKept(local);
        if (needsList ? !"-".equals(list) : list != null) {
            throw CliException.usage(subject
                    + (needsList
                            ? ": its list of sources held a secret, and was not stored; pipe it again, with --list -"
                            : " needs no --list: it has its sources"));
        }
        return new Detaching(this, false)
                .start(
                        background,
                        local,
                        invocation,
                        arguments,
                        needsList ? Optional.of(System.in.readAllBytes()) : Optional.empty());
    }
}
