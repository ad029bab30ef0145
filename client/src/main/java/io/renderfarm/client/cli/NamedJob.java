package io.renderfarm.client.cli;

import io.renderfarm.api.internal.Ticker;
import io.renderfarm.client.cli.common.FarmOptions;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** The job that a verb acts on, and the farm on which to look for it if it is not on this machine. */
final class NamedJob {
    @Parameters(index = "0", paramLabel = "JOB", description = "The job's name, as submit and jobs show it.")
    private String name = "";

    @Mixin
    private FarmOptions farm;

    String name() {
        return name;
    }

    JobFinder finder() {
        return new JobFinder(name, farm, Ticker.SYSTEM);
    }
}
