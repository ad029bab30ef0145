package io.renderfarm.client.watch.dashboard;

import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.model.snapshots.CounterSnapshot;
import io.prometheus.metrics.model.snapshots.CounterSnapshot.CounterDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot.GaugeDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import io.renderfarm.api.wire.JobSummary;
import io.renderfarm.api.wire.WorkerStatus;
import io.renderfarm.client.watch.status.FarmView;
import io.renderfarm.client.watch.status.JobView;
import io.renderfarm.client.watch.status.WorkerState;
import io.renderfarm.client.watch.status.WorkerView;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;

/**
 * The farm in Prometheus's text format. Counters are kept by worker and never summed here, since a sum would fall when
 * one worker restarts and so spoil {@code rate()}. Alerts are written against these names: none may change.
 */
final class Metrics {
    static final String CONTENT_TYPE = PrometheusTextFormatWriter.CONTENT_TYPE;

    private final MetricSnapshots.Builder all = MetricSnapshots.builder();

    private Metrics() {}

    static byte[] of(Observation seen) throws IOException {
        Metrics metrics = new Metrics();
        boolean up = seen.problem() == null;
        metrics.gauge("registry_up", "1 if the registry answers. At 0 the other metrics are absent.", only(up ? 1 : 0));
        if (up) {
            metrics.addGauges(seen.farm());
            metrics.addQueue(seen.jobs());
            metrics.addCounters(seen.farm().workers());
        }
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        PrometheusTextFormatWriter.create().write(text, metrics.all.build());
        return text.toByteArray();
    }

    private void addGauges(FarmView farm) {
        List<WorkerView> up = farm.workers().stream()
                .filter(worker -> worker.state().answers())
                .toList();
        gauge(
                "workers",
                "Workers by state.",
                Stream.of(WorkerState.values())
                        .map(state -> new Point(Labels.of("state", state.toString()), farm.count(state::equals))));
        gauge(
                "jobs",
                "Running jobs.",
                only(farm.jobs().stream().filter(JobView::running).count()));
        gauge("queued_tasks", "Started tasks that wait for a slot, at clients and on workers.", only(farm.queued()));
        gauge(
                "slots",
                "Slots of a worker that answers.",
                each(up, worker -> worker.info().slots()));
        gauge("busy_slots", "Slots that hold a task.", each(up, worker -> worker.busySlots()));
        gauge(
                "memory_bytes",
                "A worker's resident memory.",
                each(up, worker -> worker.status().memoryBytes()));
        gauge(
                "set_aside",
                "1 while a job avoids a worker that fails images which others complete.",
                each(up, worker -> worker.setAside() == null ? 0 : 1));
    }

    private void addQueue(List<JobSummary> jobs) {
        gauge(
                "queue_jobs",
                "Jobs that are not over, by state.",
                Stream.of(JobSummary.State.values())
                        .filter(state -> !state.isOver())
                        .map(state -> new Point(Labels.of("state", state.toString()), (double) jobs.stream()
                                .filter(job -> job.state() == state)
                                .count())));
    }

    private void addCounters(List<WorkerView> workers) {
        counter(
                "tasks",
                "Tasks that ended on a worker, by outcome.",
                each(
                        workers,
                        "outcome",
                        1,
                        status -> Map.of(
                                "complete",
                                status.completed(),
                                "errored",
                                status.errored(),
                                "aborted",
                                status.aborted())));
        counter(
                "retries",
                "Tasks that came to a worker after failing or being lost.",
                each(workers, worker -> worker.status().retries()));
        counter(
                "image_bytes",
                "Bytes of sources read (in) and of results made (out).",
                each(workers, "direction", 1, status -> Map.of("in", status.bytesIn(), "out", status.bytesOut())));
        counter(
                "stage_seconds",
                "Time that slots spent in each stage.",
                each(workers, "stage", 1e9, WorkerStatus::stageNanos));
    }

    private record Point(Labels labels, double value) {}

    private static Stream<Point> only(long value) {
        return Stream.of(new Point(Labels.EMPTY, (double) value));
    }

    private static Stream<Point> each(List<WorkerView> workers, ToLongFunction<WorkerView> value) {
        return workers.stream()
                .map(worker -> new Point(Labels.of("worker", worker.name()), (double) value.applyAsLong(worker)));
    }

    private static Stream<Point> each(
            List<WorkerView> workers, String label, double divisor, Function<WorkerStatus, Map<String, Long>> values) {
        return workers.stream()
                .flatMap(worker -> values.apply(worker.status()).entrySet().stream()
                        .map(value -> new Point(
                                Labels.of("worker", worker.name(), label, value.getKey()),
                                value.getValue() / divisor)));
    }

    private void gauge(String name, String help, Stream<Point> points) {
        GaugeSnapshot.Builder gauge =
                GaugeSnapshot.builder().name("renderfarm_" + name).help(help);
        points.forEach(point -> gauge.dataPoint(GaugeDataPointSnapshot.builder()
                .labels(point.labels())
                .value(point.value())
                .build()));
        all.metricSnapshot(gauge.build());
    }

    private void counter(String name, String help, Stream<Point> points) {
        CounterSnapshot.Builder counter =
                CounterSnapshot.builder().name("renderfarm_" + name).help(help);
        points.forEach(point -> counter.dataPoint(CounterDataPointSnapshot.builder()
                .labels(point.labels())
                .value(point.value())
                .build()));
        all.metricSnapshot(counter.build());
    }
}
