package io.renderfarm.client.job.run;

import io.renderfarm.api.internal.Ticker;
import io.renderfarm.api.internal.json.Json;
import io.renderfarm.api.internal.json.SummaryJson;
import io.renderfarm.api.wire.JobSummary;
import io.renderfarm.api.wire.Tally;
import io.renderfarm.client.job.out.OutFolder;
import io.renderfarm.client.job.plan.Item;
import io.renderfarm.client.job.plan.Plan;
import io.renderfarm.client.store.Location;
import io.renderfarm.client.tracker.ImageResult;
import java.io.PrintWriter;
import java.nio.file.Path;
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
    private final Ticker clock;
    private long lastProgress;

    public JsonResults(PrintWriter stdout, OutFolder out, boolean events, Ticker clock) {
        this.clock = clock;
        this.lastProgress = clock.nanos();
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
        event("errored", () -> SummaryJson.of(failure.toError()));
    }

    @Override
    public void aborted(Supplier<Item> item) {
        event("aborted", () -> source(item.get()));
    }

    @Override
    public void groupFinished(Tally group) {
        event("group", () -> new Json().put("group", group.id()).putAll(SummaryJson.counts(group)));
    }

    @Override
    public void tick(RunAccount account) {
        if (clock.nanos() - lastProgress >= PROGRESS_NANOS) {
            lastProgress = clock.nanos();
            event("progress", () -> SummaryJson.counts(account.all()));
        }
    }

    @Override
    public void summary(Summary summary) {
        RunAccount account = summary.account();
        Stream<JobSummary.Errored> errors = account.failures().stream().map(Failure::toError);
        last(new Json()
                .put("job", account.job())
                .putAll(SummaryJson.results(account.all(), errors, account.groups().stream(), summary.products(out)))
                .put("elapsedMillis", summary.time().toMillis())
                .put("stopped", summary.stopped()));
    }

    @Override
    public void dryRun(
            Plan plan, List<Path> needed, List<Location> alsoToWrite, Pruning pruning, FilesInTheWay inTheWay) {
        List<Item> toDo = plan.outOfDate();
        last(new Json()
                .put("total", plan.items().size())
                .put("skipped", plan.items().size() - toDo.size())
                .put("planned", toDo.stream().map(item -> planned(item, item.toWrite())))
                .put("needs", needed.stream().map(Path::toString))
                .put("alsoWritten", alsoToWrite.stream().map(out::shown))
                .put("stale", pruning.left().size())
                .put("pruned", pruning.removed().stream().map(out::typed))
                .put("notPruned", pruning.withheld())
                .put("unclaimed", pruning.leftovers().unclaimed().size())
                .put("replaced", inTheWay.replaced())
                .put("kept", inTheWay.kept()));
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

    private void event(String name, Supplier<Json> fields) {
        if (events) {
            new Json().put("event", name).putAll(fields.get()).print(stdout);
        }
    }

    private void last(Json fields) {
        (events ? new Json().put("event", "end").putAll(fields) : fields).print(stdout);
    }
}
