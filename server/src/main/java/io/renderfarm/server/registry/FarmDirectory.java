package io.renderfarm.server.registry;

import io.renderfarm.api.wire.Address;
import io.renderfarm.api.wire.Directory;
import io.renderfarm.api.wire.FarmStatus;
import io.renderfarm.api.wire.JobStatus;
import io.renderfarm.api.wire.WorkerInfo;
import io.renderfarm.api.wire.WorkerStatus;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The remote face of the roster, which keeps the registry's bindings in step with it. */
record FarmDirectory(Roster roster, Bindings bindings) implements Directory {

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
    public boolean report(JobStatus job) {
        return roster.heard(job);
    }

    @Override
    public boolean cancel(String job) {
        return roster.cancel(job);
    }

    @Override
    public FarmStatus status() {
        return roster.status();
    }

    /** Unbinds the workers whose lease has ended. One unbound just as it joins is bound again by its next heartbeat. */
    void sweep() {
        bindings.retain(live().map(worker -> worker.info().id()).collect(Collectors.toSet())::contains);
    }

    private Stream<FarmStatus.Worker> live() {
        return roster.status().workers().stream().filter(worker -> !worker.lost());
    }
}
