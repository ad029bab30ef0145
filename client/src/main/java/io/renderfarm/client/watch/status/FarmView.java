package io.renderfarm.client.watch.status;

import io.renderfarm.api.wire.Directory;
import io.renderfarm.api.wire.FarmStatus;
import io.renderfarm.api.wire.JobStatus;
import io.renderfarm.api.wire.JobSummary;
import io.renderfarm.api.wire.RemoteTracker;
import io.renderfarm.client.registry.Redial;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;

/** The farm at one moment: workers by name; running jobs first, by falling priority, and ended ones last, the latest of them first. */
public record FarmView(List<WorkerView> workers, List<JobView> jobs) {
    private static final Pattern NUMBER = Pattern.compile("\\d{1,12}");

    /** Asks a registry how things stand; or a worker, which is shown as a farm of one. */
    public static FarmView read(Redial<?> peer) throws IOException {
        return of(peer.ask(remote -> remote instanceof RemoteTracker worker
                ? new FarmStatus(List.of(new FarmStatus.Worker(worker.info(), worker.status(), 0, false)), List.of())
                : ((Directory) remote).status()));
    }

    public static FarmView of(FarmStatus farm) {
        return new FarmView(
                farm.workers().stream()
                        .map(WorkerView::of)
                        .map(worker -> Map.entry(sortKey(worker.name()), worker))
                        .sorted(Map.Entry.comparingByKey())
                        .map(Map.Entry::getValue)
                        .toList(),
                farm.jobs().stream()
                        .sorted(Comparator.comparing(JobStatus::summary, JobSummary.order()))
                        .map(JobView::new)
                        .sorted(Comparator.comparingInt(JobView::rank))
                        .toList());
    }

    /** Puts node-2 before node-10. */
    private static String sortKey(String name) {
        return NUMBER.matcher(name)
                .replaceAll(digits -> "0".repeat(12 - digits.group().length()) + digits.group());
    }

    public int count(Predicate<WorkerState> test) {
        return sum(worker -> test.test(worker.state()) ? 1 : 0);
    }

    /** The slots of the workers that answer. */
    public int slots() {
        return sum(worker -> worker.state().answers() ? worker.info().slots() : 0);
    }

    public int busySlots() {
        return sum(WorkerView::busySlots);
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
