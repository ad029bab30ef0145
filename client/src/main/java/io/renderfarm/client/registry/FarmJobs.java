package io.renderfarm.client.registry;

import io.renderfarm.api.internal.net.Connection;
import io.renderfarm.api.internal.net.Tls;
import io.renderfarm.api.wire.Address;
import io.renderfarm.api.wire.Directory;
import io.renderfarm.api.wire.JobOrder;
import io.renderfarm.api.wire.JobSummary;
import java.io.IOException;
import java.rmi.RemoteException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The jobs of one farm. It connects at the first call, and afresh after a failure. Every exception's message is for
 * users. One thread calls it.
 */
public final class FarmJobs implements AutoCloseable {
    private static final Duration TIMEOUT = Duration.ofSeconds(4);

    /** So many of the largest summaries still fit in one reply. */
    private static final int PAGE = 50;

    private final Address address;
    private final @Nullable Tls tls;
    private volatile @Nullable Connection<Directory> connection;

    private interface Question<T> {
        T put(Directory directory) throws RemoteException;
    }

    private FarmJobs(Address address, @Nullable Tls tls) {
        this.address = address;
        this.tls = tls;
    }

    public static FarmJobs at(Address registry, @Nullable Tls tls) {
        return new FarmJobs(registry, tls);
    }

    /** The queue, by falling priority and then by age; then the jobs that are over, the latest first. */
    public List<JobSummary> all() throws IOException {
        return find(names());
    }

    /** The names of {@link #all}. */
    public List<String> names() throws IOException {
        return ask(Directory::jobNames);
    }

    public Optional<JobSummary> find(String job) throws IOException {
        return find(List.of(job)).stream().findFirst();
    }

    /** Those of these jobs that the registry knows, in the same order. */
    public List<JobSummary> find(List<String> jobs) throws IOException {
        List<JobSummary> found = new ArrayList<>();
        for (int from = 0; from < jobs.size(); from += PAGE) {
            List<String> page = List.copyOf(jobs.subList(from, Math.min(jobs.size(), from + PAGE)));
            found.addAll(ask(directory -> directory.jobs(page)));
        }
        return found;
    }

    /** False if the job is unknown or over. Its client hears of this within a heartbeat. */
    public boolean cancel(String job) throws IOException {
        return ask(directory -> directory.cancel(job));
    }

    /** False if the job is unknown or over. Its client hears of this within a heartbeat. */
    public boolean pause(String job) throws IOException {
        return ask(directory -> directory.pause(job, true));
    }

    /** Undoes {@link #pause}, with the same answers. */
    public boolean resume(String job) throws IOException {
        return ask(directory -> directory.pause(job, false));
    }

    /** Tells the registry how a job stands, and returns what has been asked of that job. */
    public JobOrder record(JobSummary job) throws IOException {
        return ask(directory -> directory.record(job));
    }

    private <T> T ask(Question<T> question) throws IOException {
        Connection<Directory> open = connection;
        if (open == null) {
            open = Connection.toRegistry(address, tls, TIMEOUT);
            connection = open;
        }
        try {
            return question.put(open.remote());
        } catch (RemoteException e) {
            close();
            throw new IOException("the registry at " + address + " stopped answering", e);
        }
    }

    @Override
    public void close() {
        Connection<Directory> open = connection;
        connection = null;
        if (open != null) {
            open.close();
        }
    }
}
