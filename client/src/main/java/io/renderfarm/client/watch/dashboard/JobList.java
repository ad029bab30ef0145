package io.renderfarm.client.watch.dashboard;

import io.renderfarm.api.wire.JobSummary;
import io.renderfarm.client.registry.FarmJobs;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Reads the registry's queue and history, without fetching a thousand ended jobs again every second. */
final class JobList {
    private static final int STEP = 10;

    private JobList() {}

    /** All jobs in the registry's order, given those that were read last time. */
    static List<JobSummary> read(FarmJobs registry, List<JobSummary> before) throws IOException {
        Map<String, JobSummary> known = new HashMap<>();
        before.forEach(job -> known.put(job.id(), job));
        List<String> names = registry.names();
        // A job that changes moves ahead of all that are over. So once a job is found that is over
        // and unchanged, all the jobs behind it are unchanged too.
        boolean settled = known.isEmpty();
        for (int from = 0; from < names.size() && !settled; from += STEP) {
            for (JobSummary job : registry.find(names.subList(from, Math.min(names.size(), from + STEP)))) {
                settled = job.equals(known.put(job.id(), job)) && job.state().isOver();
            }
        }
        registry.find(names.stream().filter(name -> !known.containsKey(name)).toList())
                .forEach(job -> known.put(job.id(), job));
        return names.stream().map(known::get).filter(Objects::nonNull).toList();
    }
}
