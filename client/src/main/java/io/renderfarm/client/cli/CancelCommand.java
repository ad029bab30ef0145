package io.renderfarm.client.cli;

import io.renderfarm.api.internal.net.Connection;
import io.renderfarm.api.internal.text.Nearest;
import io.renderfarm.api.wire.Address;
import io.renderfarm.api.wire.Directory;
import io.renderfarm.api.wire.Protocol;
import io.renderfarm.client.job.journal.LocalJob;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code renderfarm cancel}. */
@Command(name = "cancel", description = "Stop a running job: one of yours on this machine, or any on the farm.")
final class CancelCommand extends Verb {
    private static final int TRIES_PER_HEARTBEAT = 4;

    @Parameters(paramLabel = "JOB", description = "The job's name, as submit and status show it.")
    private String job = "";

    @Mixin
    private FarmOptions farm;

    @Override
    public Integer call() throws IOException, InterruptedException {
        Optional<Address> registry = farm.registry();
        if (!LocalJob.cancel(job)) {
            cancelOnFarm(registry.orElseThrow(() -> CliException.usage(
                    "you run no job '" + job + "' on this machine; for a job on a farm, add --registry HOST[:PORT]")));
        }
        tell(out(), "Cancelling job " + job + ". What it has finished stays.");
        return ExitCode.OK;
    }

    private void cancelOnFarm(Address registry) throws IOException, InterruptedException {
        try (Connection<Directory> directory = Connection.toRegistry(registry, farm.tls(), TIMEOUT)) {
            if (!cancelOnceKnown(directory.remote())) {
                List<String> running = directory.remote().status().jobs().stream()
                        .filter(other -> !other.lost() && !other.status().ended())
                        .map(other -> other.status().id())
                        .toList();
                throw CliException.usage("no job '" + job + "' is running at " + registry
                        + (running.isEmpty() ? "" : "; " + Nearest.hint(job, running)));
            }
        }
    }

    /** The registry hears of a job that has just started only with its next heartbeat, so this asks for two of them. */
    private boolean cancelOnceKnown(Directory directory) throws IOException, InterruptedException {
        for (int tries = 0; tries < 2 * TRIES_PER_HEARTBEAT; tries++) {
            if (directory.cancel(job)) {
                return true;
            }
            Thread.sleep(Protocol.HEARTBEAT.toMillis() / TRIES_PER_HEARTBEAT);
        }
        return directory.cancel(job);
    }
}
