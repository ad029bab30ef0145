package io.renderfarm.client.farm.schedule;

import io.renderfarm.api.Format;
import io.renderfarm.api.wire.WorkerInfo;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The workers that have left a job lately, and may come back. */
final class Departures {
    private record Departure(WorkerInfo worker, long millis) {}

    private final long restartMillis;
    private final long returnMillis;
    private final Map<String, Departure> byName = new HashMap<>();
    private @Nullable Long lastMillis;

    /** The names of the workers that tasks wait for. The scheduler empties it before each round. */
    final Set<String> awaited = new HashSet<>();

    Departures(Duration restart, Duration comeBack) {
        this.restartMillis = restart.toMillis();
        this.returnMillis = comeBack.toMillis();
    }

    void left(WorkerInfo worker, long now) {
        lastMillis = now;
        byName.values().removeIf(earlier -> now - earlier.millis >= returnMillis);
        byName.put(worker.name(), new Departure(worker, now));
    }

    void joined(WorkerInfo worker) {
        byName.remove(worker.name());
    }

    /** Whether no worker has left so lately that it may be restarting. */
    boolean settled(long now) {
        return lastMillis == null || now - lastMillis >= restartMillis;
    }

    /** Whether a worker that left could do these tasks, which none of those present can. If so, it is {@link #awaited}. */
    boolean await(Eligibility tasks, WorkerPool<?> present, long now) {
        Needs needs = tasks.needs();
        Format source = needs.source();
        // A picture that was refused by a worker that reads its format would be refused by any other, too.
        boolean lacksReader = source != null
                && present.all().stream()
                        .noneMatch(worker ->
                                !worker.draining && worker.info.capabilities().reads(needs.engine(), source));
        Optional<String> able = byName.values().stream()
                .filter(departure -> now - departure.millis < returnMillis)
                .map(Departure::worker)
                .filter(worker ->
                        needs.metBy(worker.capabilities()) && !tasks.refusedBy().contains(worker.id()))
                .filter(worker -> tasks.refusedBy().isEmpty()
                        || (source != null
                                && lacksReader
                                && worker.capabilities().reads(needs.engine(), source)))
                .map(WorkerInfo::name)
                .findFirst();
        able.ifPresent(awaited::add);
        return able.isPresent();
    }
}
