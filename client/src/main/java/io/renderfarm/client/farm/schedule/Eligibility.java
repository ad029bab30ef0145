package io.renderfarm.client.farm.schedule;

import io.renderfarm.api.Format;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** What decides where a task may go. Tasks for which it is equal wait in one section of the backlog. */
record Eligibility(Needs needs, Set<String> refusedBy, Set<String> avoid) {
    static Eligibility of(Task task) {
        Set<String> avoid = new HashSet<>(task.setbacks.failedOn());
        if (task.stuckOn != null) {
            avoid.add(task.stuckOn);
        }
        return new Eligibility(task.needs(), task.setbacks.refusedBy(), avoid);
    }

    /** The workers that can do the task. Each preference narrows them down, unless that would leave none. */
    <T extends Task> Set<ConnectedWorker<T>> choose(
            Collection<ConnectedWorker<T>> workers, Predicate<ConnectedWorker<T>> setAside) {
        List<ConnectedWorker<T>> chosen = workers.stream()
                .filter(worker -> !worker.draining
                        && needs.metBy(worker.info.capabilities())
                        && !refusedBy.contains(worker.info.id()))
                .toList();
        chosen = prefer(chosen, worker -> !avoid.contains(worker.info.id()));
        chosen = prefer(chosen, setAside.negate());
        Format source = needs.source();
        if (source != null) {
            chosen = prefer(chosen, worker -> worker.info.capabilities().reads(needs.engine(), source));
            chosen = prefer(
                    chosen,
                    worker -> !needs.keepsFormat() || worker.info.capabilities().writes(needs.engine(), source));
        }
        return Set.copyOf(chosen);
    }

    private static <T extends Task> List<ConnectedWorker<T>> prefer(
            List<ConnectedWorker<T>> workers, Predicate<ConnectedWorker<T>> better) {
        List<ConnectedWorker<T>> preferred = workers.stream().filter(better).toList();
        return preferred.isEmpty() ? workers : preferred;
    }
}
