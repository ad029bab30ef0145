package io.renderfarm.client.watch.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.renderfarm.api.Status;
import io.renderfarm.api.internal.json.Json;
import io.renderfarm.api.internal.text.Printable;
import io.renderfarm.api.wire.Address;
import io.renderfarm.api.wire.JobSummary;
import io.renderfarm.api.wire.Tally;
import io.renderfarm.api.wire.WorkerStatus;
import io.renderfarm.client.text.Units;
import io.renderfarm.client.watch.status.FarmView;
import io.renderfarm.client.watch.status.JobView;
import io.renderfarm.client.watch.status.StatusJson;
import io.renderfarm.client.watch.status.WorkerView;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The JSON that the page polls. Only that page reads it, so it changes freely. */
final class PageData {
    private PageData() {}

    static byte[] of(Observation seen, Address registry, HistoryData history) {
        FarmView farm = seen.farm();
        Stream<List<Double>> samples = seen.samples().stream()
                .map(sample ->
                        List.of(tenths((seen.epochMillis() - sample.epochMillis()) / 1000.0), tenths(sample.rate())));
        Json page = new Json()
                .put("registry", text(registry))
                .put("problem", text(seen.problem()))
                .put("rate", farm.rate())
                .put("slots", farm.slots())
                .put("busySlots", farm.busySlots())
                .put("queued", farm.queued())
                .put("workers", farm.workers().stream().map(PageData::worker))
                .put(
                        "jobs",
                        seen.jobs().stream()
                                .filter(job -> !job.state().isOver())
                                .map(job -> job(job, farm)))
                .put("history", history.of(seen.jobs()))
                .put("errors", seen.errors().stream().map(PageData::error))
                .put("newestFrame", newestFrame(farm))
                .put("samples", samples);
        return page.toLine().getBytes(UTF_8);
    }

    private static @Nullable Json newestFrame(FarmView farm) {
        Json newest = null;
        long youngest = Long.MAX_VALUE;
        for (WorkerView worker : farm.workers()) {
            WorkerStatus.FinishedFrame frame = worker.status().newestFrame();
            if (frame != null && frame.ageMillis() + worker.silence().toMillis() < youngest) {
                youngest = frame.ageMillis() + worker.silence().toMillis();
                newest = new Json()
                        .put("source", text(frame.source()))
                        .put("job", text(frame.job()))
                        .put("worker", text(worker.name()))
                        .put("age", Units.duration(Duration.ofMillis(youngest)))
                        .put("jpeg", Base64.getEncoder().encodeToString(frame.thumbnail()));
            }
        }
        return newest;
    }

    private static Json worker(WorkerView worker) {
        return new Json()
                .put("name", text(worker.name()))
                .put("state", text(worker.state()))
                .put("address", text(Objects.toString(worker.info().address(), "")))
                .put("release", text(worker.info().release()))
                .put("engine", text(worker.engine()))
                .put("memory", Units.bytes(worker.status().memoryBytes()))
                .put("heard", worker.heard())
                .put("answers", worker.state().answers())
                .put("healthy", worker.state().healthy() && worker.setAside() == null)
                .put("setAside", text(worker.setAside()))
                .put("slots", worker.info().slots())
                .put("busySlots", worker.busySlots())
                .put("completed", worker.status().completed())
                .put("errored", worker.status().errored())
                .put("rate", worker.rate())
                .put("running", worker.running().stream().map(Printable::of));
    }

    /** A job of the queue. Only one that has images has a pace. */
    private static Json job(JobSummary job, FarmView farm) {
        Optional<JobView> live = farm.jobs().stream()
                .filter(view -> view.summary().id().equals(job.id()))
                .findFirst();

        Optional<Duration> left = live.flatMap(JobView::left);
        String pace = switch (job.state()) {
            case WAITING -> job.waitingFor() == null ? "about to start" : "for " + job.waitingFor();
            case PAUSED -> "until it is resumed";
            default ->
                live.map(JobView::pace)
                        .orElse(Units.duration(Duration.ofMillis(job.times().elapsedMillis())) + " so far");
        };
        return group(job.all())
                .put("job", text(job.id()))
                .put("label", text(job.label()))
                .put("client", text(job.client()))
                .put("priority", job.priority())
                .put("state", text(job.state()))
                .put("pace", text(pace))
                .put("left", left.map(Units::duration).orElse(null))
                .put("secondsLeft", left.orElse(Duration.ZERO).toSeconds())
                .put("groups", job.groups().stream().map(PageData::group));
    }

    private static Json group(Tally group) {
        return StatusJson.group(group)
                .put("status", Status.describe(group.status()))
                .put("percent", group.percent());
    }

    private static Json error(Observation.JobError error) {
        return new Json()
                .put("job", text(error.job()))
                .put("at", error.failure().epochMillis())
                .put("source", text(error.failure().source()))
                .put("reason", text(error.failure().reason()))
                .put("worker", text(error.failure().worker()));
    }

    static @Nullable String text(@Nullable Object value) {
        return value == null ? null : Printable.of(value.toString());
    }

    private static double tenths(double value) {
        return Math.round(value * 10) / 10.0;
    }
}
