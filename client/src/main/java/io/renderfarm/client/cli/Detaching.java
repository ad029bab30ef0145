package io.renderfarm.client.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.renderfarm.api.internal.json.Json;
import io.renderfarm.api.internal.text.Printable;
import io.renderfarm.api.wire.Identity;
import io.renderfarm.client.cli.common.CliException;
import io.renderfarm.client.cli.common.Verb;
import io.renderfarm.client.lifecycle.ExitCode;
import io.renderfarm.client.local.Background;
import io.renderfarm.client.local.Handover;
import io.renderfarm.client.local.Invocation;
import io.renderfarm.client.local.LocalJob;
import io.renderfarm.client.local.LocalJobs;
import io.renderfarm.client.local.Logout;
import io.renderfarm.client.local.PipedList;
import io.renderfarm.client.text.LogStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Puts a job in the background, for {@code submit --detach} and {@code resume}. */
final class Detaching {
    private final Verb verb;
    private final boolean json;

    Detaching(Verb verb, boolean json) {
        this.verb = verb;
        this.json = json;
    }

    /** The background process. Its one argument is the job's folder. */
    public static void main(String[] folder) throws IOException {
        Main.setUp();
        Handover handover = Handover.receive(Path.of(folder[0]));
        PrintWriter log = new PrintWriter(System.err, true, UTF_8);
        System.setErr(new LogStream(System.err));
        String[] arguments = Stream.concat(Stream.of("submit"), handover.arguments().stream())
                .toArray(String[]::new);
        System.exit(Main.run(log, log, handover, arguments));
    }

    /** Starts a new job, and returns the exit code. */
    int submit(Invocation invocation, List<String> arguments) throws IOException, InterruptedException {
        for (String argument : arguments) {
            if (argument.matches("(--[\\w-]+=)?@?/(dev/stdin|dev/fd/\\d+|proc/self/fd/\\d+)")) {
                throw CliException.usage("a detached job cannot read " + argument
                        + ", which ends with this command; name a file, or pipe a list of sources to --list -");
            }
        }
        LocalJob job = LocalJobs.ofUser().create(Identity.fresh());
        try (Background background = Background.awaitTurn(job)) {
            Optional<byte[]> list = invocation.piped() ? PipedList.keep(System.in, job) : Optional.empty();
            return start(background, job, invocation, arguments, list);
        } finally {
            if (job.summary().isEmpty()) {
                job.delete();
            }
        }
    }

    /** Starts the process, and prints its messages from the check and then the job's name. Returns the exit code. */
    int start(Background background, LocalJob job, Invocation invocation, List<String> arguments, Optional<byte[]> list)
            throws IOException, InterruptedException {
        Background.Outcome outcome = background.start(Detaching.class, invocation, arguments, list);
        outcome.said().lines().map(Printable::of).forEach(verb.err()::println);
        if (outcome.refusal().isPresent()) {
            return outcome.refusal().get();
        }
        if (Logout.endsJobs()) {
            verb.err()
                    .println(
                            "renderfarm: systemd will end this job when you log out (KillUserProcesses). To keep it, cancel"
                                    + " it, run 'loginctl enable-linger', and then: systemd-run --user --scope renderfarm resume "
                                    + job.name());
        }
        verb.tell(verb.err(), "Job " + job.name() + " goes on in the background. Its log is " + job.log());
        if (json) {
            new Json().put("job", job.name()).put("log", job.log().toString()).print(verb.out());
        } else {
            verb.out().println(job.name());
        }
        return ExitCode.OK;
    }
}
