package io.renderfarm.client.watch.status;

import io.renderfarm.api.Status;
import io.renderfarm.api.internal.json.Json;
import io.renderfarm.api.wire.JobSummary;
import io.renderfarm.api.wire.Tally;
import java.util.Objects;

/** The output of {@code status --json}. Scripts read it, so no field may go or change its meaning. */
public final class StatusJson {
    private StatusJson() {}

    /** One object on one line. */
    public static String of(FarmView farm) {
        return new Json()
                .put("workers", farm.workers().stream().map(StatusJson::worker))
                .put("jobs", farm.jobs().stream().map(StatusJson::job))
                .toLine();
    }

    private static Json worker(WorkerView worker) {
        return new Json()
                .put("name", worker.name())
                .put("state", worker.state().toString())
                .put("slots", worker.info().slots())
                .put("running", worker.running().size())
                .put("completed", worker.status().completed())
                .put("errored", worker.status().errored())
                .put("rate", hundredths(worker.rate()))
                .put("engine", worker.engine())
                .put("address", Objects.toString(worker.info().address(), ""))
                .put("setAside", worker.status().setAside())
                .put(
                        "frames",
                        worker.status().running().stream()
                                .filter(task -> worker.state().answers() && task.framePercent() != null)
                                .map(task -> new Json()
                                        .put("job", task.job())
                                        .put("source", task.source())
                                        .put("percent", task.framePercent())));
    }

    private static Json job(JobView view) {
        JobSummary job = view.summary();
        return new Json()
                .put("job", job.id())
                .put("label", job.label())
                .put("state", state(job.state()))
                .put("priority", job.priority())
                .putAll(counts(job.all()))
                .put("rate", hundredths(view.rate()))
                .put("groups", job.groups().stream().map(StatusJson::group));
    }

    /** These values are older than the words that people see, and scripts rely on them. */
    private static String state(JobSummary.State state) {
        return switch (state) {
            case WAITING, RUNNING -> "running";
            case PAUSED -> "paused";
            case VANISHED -> "lost";
            case ENDED -> "ended";
        };
    }

    public static Json group(Tally group) {
        return new Json().put("id", group.id()).putAll(counts(group));
    }

    /** Here, unlike in a summary, what was skipped counts as complete. */
    private static Json counts(Tally group) {
        return new Json()
                .put("status", group.status())
                .put("statusText", Status.describe(group.status()))
                .put("total", group.total())
                .put("complete", group.done())
                .put("errored", group.errored())
                .put("aborted", group.aborted());
    }

    private static double hundredths(double value) {
        return (double) Math.round(value * 100) / 100;
    }
}
