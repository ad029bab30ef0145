package io.renderfarm.client.cli;

import io.renderfarm.api.wire.Address;
import io.renderfarm.api.wire.JobSummary;
import io.renderfarm.api.wire.Protocol;
import io.renderfarm.client.registry.FarmJobs;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code renderfarm pause}. */
@Command(
        name = "pause",
        description = "Pause a running job until 'resume'. The images that are being rendered finish first.")
final class PauseCommand extends Verb {
    private static final int TRIES_PER_HEARTBEAT = 4;

    @Parameters(paramLabel = "JOB", description = "The job's name, as submit and jobs show it.")
    private String job = "";

    @Mixin
    private FarmOptions farm;

    @Override
    public Integer call() throws IOException, InterruptedException {
        pauseOnFarm(farm.requireRegistry());
        tell(out(), "Pausing job " + job + ". 'renderfarm resume " + job + "' continues it.");
        return ExitCode.OK;
    }

    /** The registry hears of a job that has just started only with its next heartbeat, so this asks for two of them. */
    private void pauseOnFarm(Address registry) throws IOException, InterruptedException {
        try (FarmJobs jobs = FarmJobs.at(registry, farm.tls())) {
            for (int tries = 0; !jobs.pause(job); tries++) {
                JobSummary known = jobs.find(job).orElse(null);
                if (known != null && known.state().isOver()) {
                    throw CliException.usage("job " + job + " has " + known.state());
                }
                if (tries == 2 * TRIES_PER_HEARTBEAT) {
                    throw CliException.usage(
                            known == null
                                    ? "no job '" + job + "' is running at " + registry
                                            + "; 'renderfarm jobs' lists them"
                                    : "job " + job + " has not started, so it can be cancelled but not paused");
                }
                Thread.sleep(Protocol.HEARTBEAT.toMillis() / TRIES_PER_HEARTBEAT);
            }
        }
    }
}
