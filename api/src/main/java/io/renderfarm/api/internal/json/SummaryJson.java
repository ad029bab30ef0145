package io.renderfarm.api.internal.json;

import io.renderfarm.api.Cause;
import io.renderfarm.api.Status;
import io.renderfarm.api.wire.JobSummary;
import io.renderfarm.api.wire.Tally;
import java.io.IOException;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A job's summary as {@code jobs --json} prints it and as it is stored, and those parts of it that {@code submit
 * --json} prints too. Fields are only ever added, and unknown ones are ignored.
 */
public final class SummaryJson {
    private SummaryJson() {}

    public static Json of(JobSummary job) {
        return new Json()
                .put("job", job.id())
                .put("state", job.state().toString())
                .put("label", job.label())
                .put("client", job.client())
                .put("priority", job.priority())
                .put("waitingFor", job.waitingFor())
                .put("submitted", moment(job.times().submitted()))
                .put("started", moment(job.times().started()))
                .put("ended", moment(job.times().ended()))
                .put("elapsedMillis", job.times().elapsedMillis())
                .put("exitCode", job.exitCode())
                .put("stopped", job.stopped())
                .putAll(results(job.all(), job.errors().stream(), job.groups().stream(), job.products()));
    }

    private static @Nullable String moment(@Nullable Long millis) {
        return millis == null ? null : Instant.ofEpochMilli(millis).toString();
    }

    /** What became of a job's images. The lists may be longer than a summary's. */
    public static Json results(
            Tally all, Stream<JobSummary.Errored> errors, Stream<Tally> groups, JobSummary.Products made) {
        return counts(all)
                .put("errors", errors.map(SummaryJson::of))
                .put(
                        "groups",
                        groups.map(group -> new Json().put("id", group.id()).putAll(counts(group))))
                .put("notes", made.notes().stream().map(SummaryJson::of))
                .put("passedOver", made.passedOver())
                .put("passedOverKinds", new TreeMap<>(made.passedOverKinds()))
                .put("engines", new TreeMap<>(made.engines()))
                .put("files", made.files())
                .put("bytesRead", made.bytesRead())
                .put("bytesWritten", made.bytesWritten())
                .put("alsoWritten", made.alsoWritten())
                .put("alsoUpToDate", made.alsoUpToDate())
                .put("stale", made.stale())
                .put("pruned", made.pruned())
                .put("notPruned", made.notPruned())
                .put("failureList", made.failureList())
                .put("unclaimed", made.unclaimed())
                .put("replaced", made.replaced())
                .put("kept", made.kept())
                .put("backupFolder", made.backupFolder());
    }

    public static Json counts(Tally tally) {
        return new Json()
                .put("status", tally.status())
                .put("statusText", Status.describe(tally.status()))
                .put("total", tally.total())
                .put("complete", tally.complete())
                .put("skipped", tally.skipped())
                .put("errored", tally.errored())
                .put("aborted", tally.aborted());
    }

    public static Json of(JobSummary.Errored error) {
        return new Json()
                .put("source", error.source())
                .put("group", error.group())
                .put("reason", error.reason())
                .put("cause", error.cause().name())
                .put("worker", error.worker());
    }

    private static Json of(JobSummary.Remark note) {
        return new Json()
                .put("note", note.note())
                .put("count", note.count())
                .put("source", note.source())
                .put("rows", note.rows());
    }

    /**
     * The summary in an object that was read.
     *
     * @throws IOException if a field is missing or holds something else
     */
    public static JobSummary read(Json job) throws IOException {
        try {
            return new JobSummary(
                    job.text("job"),
                    job.text("label"),
                    job.text("client"),
                    count(job, "priority"),
                    JobSummary.State.valueOf(job.text("state").toUpperCase(Locale.ROOT)),
                    job.optional("waitingFor", Json::text),
                    new JobSummary.Times(
                            millis(job, "submitted"),
                            job.optional("started", SummaryJson::millis),
                            job.optional("ended", SummaryJson::millis),
                            job.number("elapsedMillis")),
                    tally(0, job),
                    objects(job, "groups", group -> tally(count(group, "id"), group)),
                    objects(job, "errors", SummaryJson::error),
                    job.optional("exitCode", SummaryJson::count),
                    job.optional("stopped", Json::text),
                    products(job));
        } catch (IllegalArgumentException | DateTimeException | ArithmeticException e) {
            throw new IOException("it is not a job's summary: " + e.getMessage(), e);
        }
    }

    private static Tally tally(int id, Json counts) {
        return new Tally(
                id,
                count(counts, "status"),
                count(counts, "total"),
                count(counts, "complete"),
                count(counts, "skipped"),
                count(counts, "errored"),
                count(counts, "aborted"));
    }

    private static JobSummary.Errored error(Json error) {
        return new JobSummary.Errored(
                error.text("source"),
                count(error, "group"),
                error.text("reason"),
                Cause.valueOf(error.text("cause")),
                error.optional("worker", Json::text));
    }

    private static JobSummary.Remark remark(Json note) {
        return new JobSummary.Remark(note.text("note"), count(note, "count"), note.text("source"), texts(note, "rows"));
    }

    private static JobSummary.Products products(Json job) {
        return new JobSummary.Products(
                objects(job, "notes", SummaryJson::remark),
                job.number("passedOver"),
                job.map("passedOverKinds", SummaryJson::count),
                job.map("engines", SummaryJson::texts),
                job.number("files"),
                job.number("bytesRead"),
                job.number("bytesWritten"),
                texts(job, "alsoWritten"),
                texts(job, "alsoUpToDate"),
                job.number("stale"),
                texts(job, "pruned"),
                job.optional("notPruned", Json::text),
                job.optional("failureList", Json::text),
                // Earlier releases stored none of these.
                Objects.requireNonNullElse(job.optional("unclaimed", Json::number), 0L),
                Objects.requireNonNullElse(job.optional("replaced", SummaryJson::texts), List.of()),
                Objects.requireNonNullElse(job.optional("kept", SummaryJson::texts), List.of()),
                job.optional("backupFolder", Json::text));
    }

    private static int count(Json object, String name) {
        return Math.toIntExact(object.number(name));
    }

    private static long millis(Json object, String name) {
        return Instant.parse(object.text(name)).toEpochMilli();
    }

    private static List<String> texts(Json object, String name) {
        return object.list(name, String.class);
    }

    private static <T> List<T> objects(Json object, String name, Function<Json, T> read) {
        return object.list(name, Json.class).stream().map(read).toList();
    }
}
