package io.renderfarm.client.status;

import io.renderfarm.api.wire.FarmStatus;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;

/** The farm at one moment: one worker for each name, in the order of their names, and running jobs before the rest. */
public record FarmView(List<WorkerView> workers, List<JobView> jobs) {
    private static final Pattern NUMBER = Pattern.compile("\\d{1,12}");

    public static FarmView of(FarmStatus farm) {
        // A restarted worker stands in for its lost namesake. The keys sort node-2 before node-10.
        Map<String, WorkerView> byName = new TreeMap<>();
        for (FarmStatus.Worker worker : farm.workers()) {
            String name = worker.info().name();
            String key = NUMBER.matcher(name)
                    .replaceAll(digits -> "0".repeat(12 - digits.group().length()) + digits.group());
            byName.merge(key + "\0" + name, WorkerView.of(worker), FarmView::lastHeard);
        }
        return new FarmView(
                List.copyOf(byName.values()),
                farm.jobs().stream()
                        .map(JobView::of)
                        .sorted(Comparator.comparing(JobView::state)
                                .thenComparing(job -> job.status().id()))
                        .toList());
    }

    private static WorkerView lastHeard(WorkerView one, WorkerView other) {
        return one.silence().compareTo(other.silence()) <= 0 ? one : other;
    }

    public int count(Predicate<WorkerState> test) {
        return sum(worker -> test.test(worker.state()) ? 1 : 0);
    }

    /** The slots of the workers that answer. */
    public int slots() {
        return sum(worker -> worker.state().answers() ? worker.info().slots() : 0);
    }

    public int busySlots() {
        return sum(worker -> worker.running().size());
    }

    /** The started images that wait for a slot, at clients and on workers. */
    public int queued() {
        return sum(WorkerView::queued)
                + jobs.stream()
                        .filter(JobView::running)
                        .mapToInt(job -> job.status().queued())
                        .sum();
    }

    /** Images a second. */
    public double rate() {
        return workers.stream().mapToDouble(WorkerView::rate).sum();
    }

    private int sum(ToIntFunction<WorkerView> value) {
        return workers.stream().mapToInt(value).sum();
    }
}
