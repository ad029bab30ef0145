package io.renderfarm.client.job.run;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import io.renderfarm.api.Status;
import io.renderfarm.client.job.Item;
import io.renderfarm.client.job.OutFolder;
import io.renderfarm.client.job.Plan;
import io.renderfarm.client.store.Location;
import io.renderfarm.client.tracker.ImageResult;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Results for scripts: one JSON object at the end, and with events one a line as things happen. Fields are only ever
 * added.
 */
public final class JsonResults implements Results {
    private static final long PROGRESS_NANOS = TimeUnit.SECONDS.toNanos(1);

    /** Pure ASCII is right in every locale, and holds nothing that a terminal obeys. */
    private final JsonFactory factory = JsonFactory.builder()
            .enable(JsonWriteFeature.ESCAPE_NON_ASCII)
            .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
            .disable(StreamWriteFeature.FLUSH_PASSED_TO_STREAM)
            .build();

    private final PrintWriter stdout;
    private final OutFolder out;
    private final boolean events;
    private long lastProgress = System.nanoTime();

    private interface Fields {
        void write(JsonGenerator json) throws IOException;
    }

    public JsonResults(PrintWriter stdout, OutFolder out, boolean events) {
        this.stdout = stdout;
        this.out = out;
        this.events = events;
    }

    @Override
    public void started(RunAccount account) {
        event("start", json -> {
            json.writeStringField("job", account.job());
            json.writeNumberField("total", account.all().total());
        });
    }

    @Override
    public void skipped(Item item, List<Location> files) {
        event("skipped", json -> sourceAndFiles(json, item, files));
    }

    @Override
    public void completed(Item item, List<Location> files, ImageResult result) {
        event("complete", json -> {
            sourceAndFiles(json, item, files);
            json.writeStringField("worker", result.worker());
            strings(json, "notes", result.notes());
        });
    }

    @Override
    public void failed(Failure failure) {
        event("errored", json -> failure(json, failure));
    }

    @Override
    public void aborted(Item item) {
        event("aborted", json -> source(json, item));
    }

    @Override
    public void groupFinished(int id, RunCounts counts) {
        event("group", json -> {
            json.writeNumberField("group", id);
            counts(json, counts);
        });
    }

    @Override
    public void tick(RunAccount account) {
        if (System.nanoTime() - lastProgress >= PROGRESS_NANOS) {
            lastProgress = System.nanoTime();
            event("progress", json -> counts(json, account.all()));
        }
    }

    @Override
    public void summary(Summary summary) {
        RunAccount account = summary.account();
        last(json -> {
            json.writeStringField("job", account.job());
            counts(json, account.all());
            objects(json, "errors", account.failures(), failure -> entry -> failure(entry, failure));
            objects(json, "groups", account.groups().entrySet(), group -> entry -> {
                entry.writeNumberField("id", group.getKey());
                counts(entry, group.getValue());
            });
            objects(json, "notes", account.notes(), note -> entry -> {
                entry.writeStringField("note", note.text());
                entry.writeNumberField("count", note.count());
                entry.writeStringField("source", note.firstSource());
                strings(entry, "rows", note.sortedRows());
            });
            json.writeNumberField("passedOver", summary.passedOver());
            json.writeNumberField("files", account.files());
            json.writeNumberField("bytesRead", account.bytesRead());
            json.writeNumberField("bytesWritten", account.bytesWritten());
            json.writeNumberField("elapsedMillis", summary.time().toMillis());
            strings(json, "alsoWritten", shown(summary.alsoWritten()));
            strings(json, "alsoUpToDate", shown(summary.alsoUpToDate()));
            pruning(json, summary.pruning());
            Location list = summary.failureList();
            json.writeStringField("failureList", list == null ? null : out.shown(list));
            json.writeStringField("stopped", summary.stopped());
        });
    }

    @Override
    public void dryRun(Plan plan, List<Path> alsoToWrite, Pruning pruning) {
        List<Item> toDo =
                plan.items().stream().filter(item -> !item.isUpToDate()).toList();
        last(json -> {
            json.writeNumberField("total", plan.items().size());
            json.writeNumberField("skipped", plan.items().size() - toDo.size());
            objects(json, "planned", toDo, item -> entry -> {
                sourceAndFiles(
                        entry,
                        item,
                        plan.toWrite(item).stream().map(out.location()::resolve).toList());
                entry.writeStringField("reason", item.problem());
            });
            strings(json, "alsoWritten", shown(alsoToWrite));
            pruning(json, pruning);
        });
    }

    private void pruning(JsonGenerator json, Pruning pruning) throws IOException {
        json.writeNumberField("stale", pruning.left().size());
        strings(
                json,
                "pruned",
                shown(pruning.removed().stream().map(out.path()::resolve).toList()));
        json.writeStringField("notPruned", pruning.withheld());
    }

    private static void source(JsonGenerator json, Item item) throws IOException {
        json.writeStringField("source", item.origin());
        json.writeNumberField("group", item.group());
    }

    private void sourceAndFiles(JsonGenerator json, Item item, List<Location> files) throws IOException {
        source(json, item);
        strings(json, "outputs", files.stream().map(out::shown).toList());
    }

    private static void failure(JsonGenerator json, Failure failure) throws IOException {
        source(json, failure.item());
        json.writeStringField("reason", failure.reason());
        json.writeStringField("cause", failure.cause().name());
        json.writeStringField("worker", failure.worker());
    }

    private static void counts(JsonGenerator json, RunCounts counts) throws IOException {
        json.writeNumberField("status", counts.status());
        json.writeStringField("statusText", Status.describe(counts.status()));
        json.writeNumberField("total", counts.total());
        json.writeNumberField("complete", counts.complete());
        json.writeNumberField("skipped", counts.skipped());
        json.writeNumberField("errored", counts.errored());
        json.writeNumberField("aborted", counts.aborted());
    }

    private List<String> shown(List<Path> files) {
        return files.stream().map(file -> out.shown(file).toString()).toList();
    }

    private static void strings(JsonGenerator json, String name, List<String> values) throws IOException {
        json.writeFieldName(name);
        json.writeArray(values.toArray(String[]::new), 0, values.size());
    }

    private static <T> void objects(JsonGenerator json, String name, Collection<T> values, Function<T, Fields> fields)
            throws IOException {
        json.writeArrayFieldStart(name);
        for (T value : values) {
            json.writeStartObject();
            fields.apply(value).write(json);
            json.writeEndObject();
        }
        json.writeEndArray();
    }

    private void event(String name, Fields fields) {
        if (events) {
            line(name, fields);
        }
    }

    private void last(Fields fields) {
        line(events ? "end" : null, fields);
    }

    private void line(@Nullable String event, Fields fields) {
        try (JsonGenerator json = factory.createGenerator(stdout)) {
            json.writeStartObject();
            if (event != null) {
                json.writeStringField("event", event);
            }
            fields.write(json);
            json.writeEndObject();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        stdout.println();
    }
}
