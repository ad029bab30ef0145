package io.renderfarm.client.cli;

import io.renderfarm.api.wire.JobOrder;
import io.renderfarm.client.cli.common.Verb;
import io.renderfarm.client.lifecycle.ExitCode;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code renderfarm pause}. */
@Command(
        name = "pause",
        description = "Pause a running job until 'resume'. The images that are being rendered finish first.")
final class PauseCommand extends Verb {
    @Mixin
    private NamedJob job;

    @Override
    public Integer call() throws InterruptedException {
        try (JobFinder finder = job.finder()) {
            finder.order(JobOrder.PAUSE);
        }
        tell(out(), "Pausing job " + job.name() + ". 'renderfarm resume " + job.name() + "' continues it.");
        return ExitCode.OK;
    }
}
