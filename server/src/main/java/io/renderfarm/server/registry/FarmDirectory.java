package io.renderfarm.server.registry;

import io.renderfarm.api.wire.Address;
import io.renderfarm.api.wire.Directory;
import io.renderfarm.api.wire.FarmStatus;
import io.renderfarm.api.wire.JobOrder;
import io.renderfarm.api.wire.JobStatus;
import io.renderfarm.api.wire.JobSummary;
import io.renderfarm.api.wire.WorkerInfo;
import io.renderfarm.api.wire.WorkerStatus;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What peers call to reach the roster and the history. It keeps the RMI registry's bindings in step with the roster.
 */
record FarmDirectory(Roster roster, Bindings bindings, HistoryKeeper history) implements Directory {

    @Override
    public boolean heartbeat(WorkerInfo worker, WorkerStatus status) {
        Address address = worker.address();
        if (address == null || worker.name().startsWith(".") || !roster.heard(worker, status)) {
            return false;
        }
        // A worker that is told it has registered should find itself in Registry.list().
        bindings.bind(worker, address)
                .completeOnTimeout(null, 2, TimeUnit.SECONDS)
                .join();
        return true;
    }

    @Override
    public void leave(String workerId) {
        roster.left(workerId);
        bindings.retain(id -> !id.equals(workerId));
    }

    @Override
    public List<WorkerInfo> workers() {
        return live().filter(worker -> !worker.status().draining())
                .map(FarmStatus.Worker::info)
                .toList();
    }

    @Override
    public JobOrder record(JobStatus job) {
        JobOrder order = history.book.record(job);
        if (job.summary().state().isOver()) {
            // The job's client reports this only once, so it is saved now.
            history.saveNow();
        } else {
            var unused = history.save();
        }
        return order;
    }

    @Override
    public List<String> jobNames() {
        return history.book.names();
    }

    @Override
    public List<JobSummary> jobs(List<String> names) {
        return history.book.find(names);
    }

    @Override
    public boolean order(String job, JobOrder order) {
        return history.book.ask(job, order);
    }

    @Override
    public FarmStatus status() {
        return new FarmStatus(roster.workers(), history.book.recent());
    }

    /** Acts on the leases that have ended. A worker that is unbound just as it joins is bound again by its next heartbeat. */
    void sweep() {
        history.book.sweep();
        var unused = history.save();
        bindings.retain(live().map(worker -> worker.info().id()).collect(Collectors.toSet())::contains);
    }

    private Stream<FarmStatus.Worker> live() {
        return roster.workers().stream().filter(worker -> !worker.lost());
    }
}
