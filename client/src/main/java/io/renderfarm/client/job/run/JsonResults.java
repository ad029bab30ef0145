package io.renderfarm.client.job.run;

import io.renderfarm.api.Status;
import io.renderfarm.client.job.Item;
import io.renderfarm.client.job.OutFolder;
import io.renderfarm.client.job.Plan;
import io.renderfarm.client.store.Location;
import io.renderfarm.client.text.Json;
import io.renderfarm.client.tracker.ImageResult;
import java.io.PrintWriter;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Results for scripts: one JSON object at the end, and with events one a line as things happen. Fields are only ever added. */
public final class JsonResults implements Results {
    private static final long PROGRESS_NANOS = TimeUnit.SECONDS.toNanos(1);

    private final PrintWriter stdout;
    private final OutFolder out;
    private final boolean events;
    private long lastProgress = System.nanoTime();

    public JsonResults(PrintWriter stdout, OutFolder out, boolean events) {
        this.stdout = stdout;
        this.out = out;
        this.events = events;
    }

    @Override
    public void started(RunAccount account) {
        event(
                "start",
                () -> new Json()
                        .put("job", account.job())
                        .put("total", account.all().total()));
    }

    @Override
    public void skipped(Item item, List<Location> files) {
        event("skipped", () -> source(item, files));
    }

    @Override
    public void completed(Item item, List<Location> files, ImageResult result) {
        event(
                "complete",
                () -> source(item, files).put("worker", result.worker()).put("notes", result.notes()));
    }

    @Override
    public void failed(Failure failure) {
        event("errored", () -> failure(failure));
    }

    @Override
    public void aborted(Supplier<Item> item) {
        event("aborted", () -> source(item.get()));
    }

    @Override
    public void groupFinished(int id, RunCounts counts) {
        event("group", () -> counts("group", id, counts));
    }

    @Override
    public void tick(RunAccount account) {
        if (System.nanoTime() - lastProgress >= PROGRESS_NANOS) {
            lastProgress = System.nanoTime();
            event("progress", () -> counts(account.all()));
        }
    }

    @Override
    public void summary(Summary summary) {
        RunAccount account = summary.account();
        Stream<Json> groups =
                account.groups().entrySet().stream().map(group -> counts("id", group.getKey(), group.getValue()));
        Json kinds = new Json();
        summary.passedOver().byKind().forEach((kind, count) -> kinds.put(kind, (int) count));
        Json engines = new Json();
        summary.engines().forEach(engines::put);
        Location list = summary.failureList();
        last(counts("job", account.job(), account.all())
                .put("errors", account.failures().stream().map(JsonResults::failure))
                .put("groups", groups)
                .put("notes", account.notes().stream().map(JsonResults::note))
                .put("passedOver", summary.passedOver().total())
                .put("passedOverKinds", kinds)
                .put("engines", engines)
                .put("files", account.files())
                .put("bytesRead", account.bytesRead())
                .put("bytesWritten", account.bytesWritten())
                .put("elapsedMillis", summary.time().toMillis())
                .put("alsoWritten", shown(summary.alsoWritten()))
                .put("alsoUpToDate", shown(summary.alsoUpToDate()))
                .putAll(pruning(summary.pruning()))
                .put("failureList", list == null ? null : out.shown(list))
                .put("stopped", summary.stopped()));
    }

    @Override
    public void dryRun(Plan plan, List<Location> alsoToWrite, Pruning pruning) {
        List<Item> toDo = plan.outOfDate();
        last(new Json()
                .put("total", plan.items().size())
                .put("skipped", plan.items().size() - toDo.size())
                .put("planned", toDo.stream().map(item -> planned(item, plan.toWrite(item))))
                .put("alsoWritten", shown(alsoToWrite))
                .putAll(pruning(pruning)));
    }

    private Json pruning(Pruning pruning) {
        return new Json()
                .put("stale", pruning.left().size())
                .put(
                        "pruned",
                        pruning.removed().stream().map(out.location()::resolve).map(out::shown))
                .put("notPruned", pruning.withheld());
    }

    private Json planned(Item item, List<String> names) {
        return source(item, names.stream().map(out.location()::resolve).toList())
                .put("reason", item.problem());
    }

    private static Json source(Item item) {
        return new Json().put("source", item.origin()).put("group", item.group());
    }

    private Json source(Item item, List<Location> files) {
        return source(item).put("outputs", files.stream().map(out::shown));
    }

    private static Json failure(Failure failure) {
        return source(failure.item())
                .put("reason", failure.reason())
                .put("cause", failure.cause().name())
                .put("worker", failure.worker());
    }

    private static Json note(RunAccount.Note note) {
        return new Json()
                .put("note", note.text())
                .put("count", note.count())
                .put("source", note.firstSource())
                .put("rows", note.sortedRows());
    }

    private static Json counts(String key, Object name, RunCounts counts) {
        return new Json().put(key, name).putAll(counts(counts));
    }

    private static Json counts(RunCounts counts) {
        return new Json()
                .put("status", counts.status())
                .put("statusText", Status.describe(counts.status()))
                .put("total", counts.total())
                .put("complete", counts.complete())
                .put("skipped", counts.skipped())
                .put("errored", counts.errored())
                .put("aborted", counts.aborted());
    }

    private Stream<String> shown(List<Location> files) {
        return files.stream().map(out::shown);
    }

    private void event(String name, Supplier<Json> fields) {
        if (events) {
            new Json().put("event", name).putAll(fields.get()).print(stdout);
        }
    }

    private void last(Json fields) {
        (events ? new Json().put("event", "end").putAll(fields) : fields).print(stdout);
    }
}
