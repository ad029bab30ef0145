package io.renderfarm.client.registry;

import io.renderfarm.api.internal.net.Tls;
import io.renderfarm.api.wire.Address;
import io.renderfarm.api.wire.Directory;
import io.renderfarm.api.wire.JobOrder;
import io.renderfarm.api.wire.JobStatus;
import io.renderfarm.api.wire.JobSummary;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The queue and history of one farm. */
public record FarmJobs(Redial<Directory> registry) implements AutoCloseable {
    /** So many of the largest summaries still fit in one reply. */
    private static final int PAGE = 50;

    public static FarmJobs at(Address registry, @Nullable Tls tls) {
        return new FarmJobs(Redial.registry(registry, tls));
    }

    /** In the order of {@link Directory#jobNames}. */
    public List<JobSummary> all() throws IOException {
        return find(names());
    }

    public List<String> names() throws IOException {
        return registry.ask(Directory::jobNames);
    }

    public Optional<JobSummary> find(String job) throws IOException {
        return find(List.of(job)).stream().findFirst();
    }

    /** Those of these jobs that the registry knows, in the same order. */
    public List<JobSummary> find(List<String> jobs) throws IOException {
        List<JobSummary> found = new ArrayList<>();
        for (int from = 0; from < jobs.size(); from += PAGE) {
            List<String> page = List.copyOf(jobs.subList(from, Math.min(jobs.size(), from + PAGE)));
            found.addAll(registry.ask(directory -> directory.jobs(page)));
        }
        return found;
    }

    /** As {@link Directory#order}. */
    public boolean order(String job, JobOrder order) throws IOException {
        return registry.ask(directory -> directory.order(job, order));
    }

    /** As {@link Directory#record}. */
    public JobOrder record(JobStatus job) throws IOException {
        return registry.ask(directory -> directory.record(job));
    }

    @Override
    public void close() {
        registry.close();
    }
}
