package io.renderfarm.client.watch.status;

import io.renderfarm.api.Status;
import io.renderfarm.api.wire.JobStatus;
import io.renderfarm.client.text.Json;
import java.util.List;
import java.util.Objects;

/** The output of {@code status --json}. Scripts read it, so no field may go or change its meaning. */
public final class StatusJson {
    private StatusJson() {}

    /** One object on one line. */
    public static String of(FarmView farm) {
        return Json.text(new Json()
                .put("workers", farm.workers().stream().map(StatusJson::worker))
                .put("jobs", farm.jobs().stream().map(StatusJson::job)));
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
                .put("setAside", worker.status().setAside());
    }

    private static Json job(JobView job) {
        List<JobStatus.Group> groups = job.status().groups();
        return new Json()
                .put("job", job.status().id())
                .put("label", job.status().label())
                .put("state", job.state().toString())
                .put("priority", job.status().priority())
                .putAll(counts(job.status().all()))
                .put("rate", hundredths(job.rate()))
                .put("groups", groups.stream().map(StatusJson::group));
    }

    public static Json group(JobStatus.Group group) {
        return new Json().put("id", group.id()).putAll(counts(group));
    }

    private static Json counts(JobStatus.Group group) {
        return new Json()
                .put("status", group.status())
                .put("statusText", Status.describe(group.status()))
                .put("total", group.total())
                .put("complete", group.complete())
                .put("errored", group.errored())
                .put("aborted", group.aborted());
    }

    private static double hundredths(double value) {
        return (double) Math.round(value * 100) / 100;
    }
}
