package io.renderfarm.server.registry;

import io.renderfarm.api.wire.FarmStatus;
import io.renderfarm.api.wire.Protocol;
import io.renderfarm.api.wire.WorkerInfo;
import io.renderfarm.api.wire.WorkerStatus;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.LongSupplier;

/** The workers that have been heard from, under leases. It does no I/O and reads time from its clock. */
final class Roster {
    /** How long a lost worker or a finished job stays listed, so that an operator sees what happened. */
    static final Duration REMEMBERED = Duration.ofMinutes(2);

    /** After this much silence a newcomer may take a worker's name: it is most likely that worker, restarted. */
    static final Duration NAME_HELD = Protocol.HEARTBEAT.multipliedBy(3);

    private record WorkerEntry(WorkerInfo info, WorkerStatus status, long heard) {}

    private final LongSupplier millis;
    private final Map<String, WorkerEntry> workersByName = new TreeMap<>();

    Roster(LongSupplier millis) {
        this.millis = millis;
    }

    /** Renews a worker's lease; false if another live worker has its name. */
    synchronized boolean heard(WorkerInfo worker, WorkerStatus status) {
        WorkerEntry holder = workersByName.get(worker.name());
        if (holder != null
                && !Objects.equals(holder.info().address(), worker.address())
                && silence(holder.heard()) < NAME_HELD.toMillis()) {
            return false;
        }
        workersByName.put(worker.name(), new WorkerEntry(worker, status, millis.getAsLong()));
        return true;
    }

    synchronized void left(String workerId) {
        workersByName.values().removeIf(entry -> entry.info().id().equals(workerId));
    }

    synchronized List<FarmStatus.Worker> workers() {
        workersByName.values().removeIf(entry -> silence(entry.heard()) >= REMEMBERED.toMillis());
        List<FarmStatus.Worker> workers = new ArrayList<>();
        for (WorkerEntry entry : workersByName.values()) {
            long silence = silence(entry.heard());
            workers.add(new FarmStatus.Worker(
                    entry.info(), entry.status(), silence, silence >= Protocol.WORKER_LEASE.toMillis()));
        }
        return workers;
    }

    private long silence(long heard) {
        return millis.getAsLong() - heard;
    }
}
