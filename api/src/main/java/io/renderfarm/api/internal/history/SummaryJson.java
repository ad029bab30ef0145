package io.renderfarm.api.internal.history;

import io.renderfarm.api.Cause;
import io.renderfarm.api.Status;
import io.renderfarm.api.wire.JobSummary;
import java.io.IOException;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A job's summary as {@code jobs --json} prints it and as it is stored: its state and times, and the fields of {@code
 * submit --json}. Fields are only ever added, and unknown ones are ignored.
 */
public final class SummaryJson {
    private SummaryJson() {}

    /** The fields in order, for {@link JsonLine}. The caller may add to them. */
    public static Map<String, @Nullable Object> fields(JobSummary job) {
        Map<String, @Nullable Object> json = new LinkedHashMap<>();
        json.put("job", job.id());
        json.put("state", job.state().toString());
        json.put("label", job.label());
        json.put("client", job.client());
        json.put("priority", job.priority());
        json.put("waitingFor", job.waitingFor());
        json.put("submitted", moment(job.times().submitted()));
        json.put("started", moment(job.times().started()));
        json.put("ended", moment(job.times().ended()));
        json.put("elapsedMillis", job.times().elapsedMillis());
        json.put("exitCode", job.exitCode());
        json.put("stopped", job.stopped());
        putCounts(json, job.all());
        json.put("errors", job.errors().stream().map(SummaryJson::fields).toList());
        json.put("groups", job.groups().stream().map(SummaryJson::fields).toList());
        JobSummary.Products made = job.products();
        json.put("notes", made.notes().stream().map(SummaryJson::fields).toList());
        json.put("passedOver", made.passedOver());
        json.put("passedOverKinds", new TreeMap<>(made.passedOverKinds()));
        json.put("engines", new TreeMap<>(made.engines()));
        json.put("files", made.files());
        json.put("bytesRead", made.bytesRead());
        json.put("bytesWritten", made.bytesWritten());
        json.put("alsoWritten", made.alsoWritten());
        json.put("alsoUpToDate", made.alsoUpToDate());
        json.put("stale", made.stale());
        json.put("pruned", made.pruned());
        json.put("notPruned", made.notPruned());
        json.put("failureList", made.failureList());
        return json;
    }

    private static @Nullable String moment(@Nullable Long millis) {
        return millis == null ? null : Instant.ofEpochMilli(millis).toString();
    }

    private static void putCounts(Map<String, @Nullable Object> json, JobSummary.Tally tally) {
        json.put("status", tally.status());
        json.put("statusText", Status.describe(tally.status()));
        json.put("total", tally.total());
        json.put("complete", tally.complete());
        json.put("skipped", tally.skipped());
        json.put("errored", tally.errored());
        json.put("aborted", tally.aborted());
    }

    private static Map<String, @Nullable Object> fields(JobSummary.Tally group) {
        Map<String, @Nullable Object> json = new LinkedHashMap<>();
        json.put("id", group.id());
        putCounts(json, group);
        return json;
    }

    private static Map<String, @Nullable Object> fields(JobSummary.Errored error) {
        Map<String, @Nullable Object> json = new LinkedHashMap<>();
        json.put("source", error.source());
        json.put("group", error.group());
        json.put("reason", error.reason());
        json.put("cause", error.cause().name());
        json.put("worker", error.worker());
        return json;
    }

    private static Map<String, @Nullable Object> fields(JobSummary.Remark note) {
        Map<String, @Nullable Object> json = new LinkedHashMap<>();
        json.put("note", note.note());
        json.put("count", note.count());
        json.put("source", note.source());
        json.put("rows", note.rows());
        return json;
    }

    /**
     * The summary in what {@link JsonLine#read} gave.
     *
     * @throws IOException if a field is missing or holds something else
     */
    public static JobSummary of(Map<String, @Nullable Object> fields) throws IOException {
        try {
            return summary(new Fields(fields));
        } catch (IllegalArgumentException | DateTimeException | ArithmeticException e) {
            throw new IOException("it is not a job's summary: " + e.getMessage(), e);
        }
    }

    private static JobSummary summary(Fields job) {
        return new JobSummary(
                job.text("job"),
                job.text("label"),
                job.text("client"),
                job.count("priority"),
                JobSummary.State.valueOf(job.text("state").toUpperCase(Locale.ROOT)),
                job.optional("waitingFor", job::text),
                new JobSummary.Times(
                        job.moment("submitted"),
                        job.optional("started", job::moment),
                        job.optional("ended", job::moment),
                        job.number("elapsedMillis")),
                tally(0, job),
                job.objects("groups", group -> tally(group.count("id"), group)),
                job.objects(
                        "errors",
                        error -> new JobSummary.Errored(
                                error.text("source"),
                                error.count("group"),
                                error.text("reason"),
                                Cause.valueOf(error.text("cause")),
                                error.optional("worker", error::text))),
                job.optional("exitCode", job::count),
                job.optional("stopped", job::text),
                products(job));
    }

    private static JobSummary.Tally tally(int id, Fields counts) {
        return new JobSummary.Tally(
                id,
                counts.count("status"),
                counts.count("total"),
                counts.count("complete"),
                counts.count("skipped"),
                counts.count("errored"),
                counts.count("aborted"));
    }

    private static JobSummary.Products products(Fields job) {
        Fields kinds = job.object("passedOverKinds");
        Fields engines = job.object("engines");
        return new JobSummary.Products(
                job.objects(
                        "notes",
                        note -> new JobSummary.Remark(
                                note.text("note"), note.count("count"), note.text("source"), note.texts("rows"))),
                job.number("passedOver"),
                kinds.each(kinds::count),
                engines.each(engines::texts),
                job.number("files"),
                job.number("bytesRead"),
                job.number("bytesWritten"),
                job.texts("alsoWritten"),
                job.texts("alsoUpToDate"),
                job.number("stale"),
                job.texts("pruned"),
                job.optional("notPruned", job::text),
                job.optional("failureList", job::text));
    }

    /** An object that is being read. A field of the wrong kind throws IllegalArgumentException. */
    private record Fields(Map<?, ?> values) {
        private static <T> T as(Class<T> type, @Nullable Object value, String name) {
            if (value == null || !type.isInstance(value)) {
                throw new IllegalArgumentException("'" + name + "' is missing or wrong");
            }
            return type.cast(value);
        }

        <T> @Nullable T optional(String name, Function<String, T> read) {
            return values.get(name) == null ? null : read.apply(name);
        }

        String text(String name) {
            return as(String.class, values.get(name), name);
        }

        long number(String name) {
            return as(Number.class, values.get(name), name).longValue();
        }

        int count(String name) {
            return Math.toIntExact(number(name));
        }

        long moment(String name) {
            return Instant.parse(text(name)).toEpochMilli();
        }

        Fields object(String name) {
            return new Fields(as(Map.class, values.get(name), name));
        }

        List<String> texts(String name) {
            List<?> list = as(List.class, values.get(name), name);
            return list.stream().map(each -> as(String.class, each, name)).toList();
        }

        <T> List<T> objects(String name, Function<Fields, T> read) {
            List<?> list = as(List.class, values.get(name), name);
            return list.stream()
                    .map(each -> read.apply(new Fields(as(Map.class, each, name))))
                    .toList();
        }

        <T> Map<String, T> each(Function<String, T> read) {
            Map<String, T> all = new TreeMap<>();
            values.keySet().forEach(name -> all.put(String.valueOf(name), read.apply(String.valueOf(name))));
            return all;
        }
    }
}
