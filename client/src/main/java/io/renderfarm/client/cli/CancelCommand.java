package io.renderfarm.client.cli;

import io.renderfarm.api.wire.JobOrder;
import io.renderfarm.client.cli.common.Verb;
import io.renderfarm.client.lifecycle.ExitCode;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code renderfarm cancel}. */
@Command(name = "cancel", description = "Stop a job: one of yours on this machine, or any on the farm.")
final class CancelCommand extends Verb {
    @Mixin
    private NamedJob job;

    @Override
    public Integer call() throws InterruptedException {
        try (JobFinder finder = job.finder()) {
            finder.order(JobOrder.CANCEL);
        }
        tell(out(), "Cancelling job " + job.name() + ". What it has finished stays.");
        return ExitCode.OK;
    }
}
