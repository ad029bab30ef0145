package io.renderfarm.client.watch.dashboard;

import static io.renderfarm.client.watch.dashboard.PageData.text;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.renderfarm.api.internal.json.Json;
import io.renderfarm.api.wire.JobSummary;
import io.renderfarm.client.text.Units;
import java.net.URLDecoder;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The part of the history that a page has asked for.
 *
 * @param rows how many of the latest jobs
 * @param find text that their name, label, client or outcome must hold
 * @param open the job whose errors are wanted
 */
record HistoryData(int rows, String find, String open) {
    private static final int FIRST_ROWS = 10;

    /** Takes the query of a valid URI, still escaped. */
    static HistoryData asked(@Nullable String query) {
        Map<String, String> values = new HashMap<>();
        for (String pair : Objects.toString(query, "").split("&", -1)) {
            String[] parts = pair.split("=", 2);
            values.put(parts[0], parts.length == 2 ? URLDecoder.decode(parts[1], UTF_8) : "");
        }
        String rows = values.getOrDefault("rows", "");
        return new HistoryData(
                rows.matches("\\d{1,9}") ? Integer.parseInt(rows) : FIRST_ROWS,
                values.getOrDefault("find", "").strip().toLowerCase(Locale.ROOT),
                values.getOrDefault("open", ""));
    }

    Json of(List<JobSummary> jobs) {
        List<JobSummary> over =
                jobs.stream().filter(job -> job.state().isOver()).toList();
        List<JobSummary> found = over.stream().filter(this::matches).toList();
        return new Json()
                .put("total", over.size())
                .put("found", found.size())
                .put("jobs", found.stream().limit(rows).map(this::row));
    }

    private boolean matches(JobSummary job) {
        return String.join(" ", job.id(), job.label(), job.client(), outcome(job))
                .toLowerCase(Locale.ROOT)
                .contains(find);
    }

    private static String outcome(JobSummary job) {
        if (job.state() == JobSummary.State.VANISHED) {
            return job.state().toString();
        }
        if (job.succeeded()) {
            return "succeeded";
        }
        return job.all().aborted() > 0 ? "stopped" : "failed";
    }

    private Json row(JobSummary job) {
        boolean opened = open.equals(text(job.id()));
        return new Json()
                .put("job", text(job.id()))
                .put("label", text(job.label()))
                .put("client", text(job.client()))
                .put("priority", job.priority())
                .put("outcome", outcome(job))
                .put("stopped", text(job.stopped()))
                .put("exitCode", job.exitCode())
                .put("submitted", job.times().submitted())
                .put("ended", job.times().ended())
                .put("took", Units.duration(Duration.ofMillis(job.times().elapsedMillis())))
                .put("total", job.all().total())
                .put("complete", job.all().complete())
                .put("skipped", job.all().skipped())
                .put("errored", job.all().errored())
                .put("aborted", job.all().aborted())
                .put("failureList", text(job.products().failureList()))
                .put("errors", opened ? job.errors().stream().map(HistoryData::error) : null);
    }

    private static Json error(JobSummary.Errored error) {
        return new Json()
                .put("source", text(error.source()))
                .put("reason", text(error.reason()))
                .put("worker", text(error.worker()));
    }
}
