package io.renderfarm.client.cli;

import io.renderfarm.api.internal.json.Json;
import io.renderfarm.api.internal.json.SummaryJson;
import io.renderfarm.api.internal.text.Printable;
import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.api.wire.Address;
import io.renderfarm.api.wire.JobStatus;
import io.renderfarm.api.wire.JobSummary;
import io.renderfarm.client.cli.common.CliException;
import io.renderfarm.client.cli.common.FarmOptions;
import io.renderfarm.client.cli.common.Verb;
import io.renderfarm.client.lifecycle.ExitCode;
import io.renderfarm.client.local.LocalJob;
import io.renderfarm.client.local.LocalJobs;
import io.renderfarm.client.registry.FarmJobs;
import io.renderfarm.client.watch.status.JobsTable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code renderfarm jobs}. */
@Command(
        name = "jobs",
        description = "List waiting, running, paused and ended jobs: yours on this machine, or the farm's.")
final class JobsCommand extends Verb {
    @Mixin
    private FarmOptions farm;

    @Option(names = "--all", description = "Show every job that is over, and not only the last 20.")
    private boolean all;

    @Option(names = "--json", description = "Print one JSON object, with every job.")
    private boolean json;

    @Override
    public Integer call() {
        Map<String, LocalJob> own = new HashMap<>();
        LocalJobs.ofUser().all().forEach(job -> own.putIfAbsent(job.name(), job));
        Optional<Address> registry = farm.registry();
        List<JobSummary> jobs = registry.isPresent() ? onFarm(registry.get(), own) : summaries(own.values());
        if (json) {
            new Json()
                    .put(
                            "jobs",
                            jobs.stream()
                                    .sorted(JobSummary.order())
                                    .map(job -> toJson(job, Optional.ofNullable(own.get(job.id())))))
                    .print(out());
        } else if (jobs.isEmpty()) {
            out().println(registry.map(at -> "The registry at " + at + " knows no job.")
                    .orElse("You have no jobs on this machine."));
        } else {
            JobsTable.print(out(), jobs, all);
        }
        return ExitCode.OK;
    }

    private List<JobSummary> onFarm(Address registry, Map<String, LocalJob> own) {
        try (FarmJobs jobs = FarmJobs.at(registry, farm.tls())) {
            List<JobSummary> listed = new ArrayList<>(jobs.all());
            for (int i = 0; i < listed.size(); i++) {
                LocalJob local = own.get(listed.get(i).id());
                // It may have ended while the registry was away, which only this machine knows.
                if (local != null && listed.get(i).state() == JobSummary.State.VANISHED) {
                    for (JobSummary known : summaries(List.of(local))) {
                        if (known.state() == JobSummary.State.ENDED) {
                            jobs.record(JobStatus.idle(known));
                            listed.set(i, known);
                        }
                    }
                }
            }
            return listed;
        } catch (IOException e) {
            throw new CliException(ExitCode.NO_FARM, e);
        }
    }

    private List<JobSummary> summaries(Iterable<LocalJob> own) {
        List<JobSummary> jobs = new ArrayList<>();
        for (LocalJob job : own) {
            try {
                job.summary().ifPresent(jobs::add);
            } catch (IOException e) {
                err().println("renderfarm: " + Printable.of(Reasons.of(e)));
            }
        }
        return jobs;
    }

    /** A job as scripts get it: its summary, and its log if that is on this machine. */
    static Json toJson(JobSummary job, Optional<LocalJob> local) {
        Optional<Path> log = local.map(LocalJob::log).filter(Files::exists);
        return SummaryJson.of(job).put("log", log.map(Path::toString).orElse(null));
    }
}
