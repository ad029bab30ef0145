package io.renderfarm.client.farm.schedule;

import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;

/** The connected workers: which suit a task, and which have been set aside. */
final class WorkerPool<T extends Task> {
    static final int STRIKES = 3;
    static final Duration ASIDE = Duration.ofMinutes(1);
    private static final int MOST_REMEMBERED = 1_000;

    private final Set<ConnectedWorker<T>> all = new LinkedHashSet<>();
    private final Map<Eligibility, Set<ConnectedWorker<T>>> suiting = new HashMap<>();
    private final Map<String, Integer> strikes = new HashMap<>();
    private final Map<String, Long> asideUntil = new HashMap<>();

    Collection<ConnectedWorker<T>> all() {
        return all;
    }

    void add(ConnectedWorker<T> worker) {
        all.add(worker);
        suiting.clear();
    }

    boolean remove(ConnectedWorker<T> worker) {
        suiting.clear();
        return all.remove(worker);
    }

    void drain(ConnectedWorker<T> worker) {
        worker.draining = true;
        suiting.clear();
    }

    boolean noneOpen() {
        return all.stream().allMatch(worker -> worker.draining);
    }

    Set<ConnectedWorker<T>> suiting(Eligibility eligibility) {
        if (suiting.size() > MOST_REMEMBERED) {
            suiting.clear();
        }
        return suiting.computeIfAbsent(eligibility, unknown -> unknown.choose(all, this::isAside));
    }

    /**
     * Notes that another worker completed a task that this one failed. A worker that has been set aside before is set
     * aside again by one such task.
     */
    void strike(String workerId, long now) {
        if (strikes.merge(workerId, 1, Integer::sum) >= STRIKES
                && asideUntil.putIfAbsent(workerId, now + ASIDE.toMillis()) == null) {
            suiting.clear();
            all.stream()
                    .filter(worker -> worker.info.id().equals(workerId))
                    .forEach(worker -> worker.commands.setAside(ASIDE));
        }
    }

    boolean isAside(ConnectedWorker<T> worker) {
        return asideUntil.containsKey(worker.info.id());
    }

    void pardon(long now) {
        if (asideUntil.values().removeIf(until -> until <= now)) {
            suiting.clear();
        }
    }
}
