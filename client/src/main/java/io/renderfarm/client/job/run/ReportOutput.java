package io.renderfarm.client.job.run;

import static java.util.Objects.requireNonNull;

import io.renderfarm.api.internal.Ticker;
import io.renderfarm.api.internal.disk.NewFile;
import io.renderfarm.client.job.BadJobException;
import io.renderfarm.client.job.plan.Item;
import io.renderfarm.client.store.FileLocation;
import io.renderfarm.client.store.Location;
import io.renderfarm.client.tracker.ImageResult;
import io.renderfarm.client.tracker.InternalAccess;
import io.renderfarm.client.tracker.TrackerBuilder;
import io.renderfarm.client.watch.report.JobReport;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Feeds the HTML report. */
final class ReportOutput implements FinalOutput {
    private final Path file;
    private final String label;
    private final PlannedRun run;
    private final TrackerBuilder previews;
    private @Nullable JobReport report;

    /** Touches nothing until it is opened. */
    public ReportOutput(Path file, String label, PlannedRun run, TrackerBuilder previews) {
        this.file = file;
        this.label = label;
        this.run = run;
        this.previews = InternalAccess.uncounted(previews);
    }

    @Override
    public void open() throws IOException {
        report = JobReport.open(file, Ticker.SYSTEM);
    }

    @Override
    public List<Location> toWrite() {
        return List.of(new FileLocation(file));
    }

    @Override
    public boolean foresee(Location page) throws BadJobException, IOException {
        return run.runFiles().foresee(page);
    }

    @Override
    public void skipped(Item item, List<Location> files) {
        requireNonNull(report)
                .skipped(
                        item.origin(),
                        files.stream().flatMap(output -> output.file().stream()).toList());
    }

    @Override
    public void completed(Item item, List<Location> files, ImageResult result) {
        requireNonNull(report).completed(item.origin(), result);
    }

    @Override
    public void failed(Failure failure) {
        requireNonNull(report).failed(failure.item().origin(), failure.reason(), failure.worker());
    }

    @Override
    public void write(Summary summary) throws IOException, InterruptedException {
        try (JobReport finished = requireNonNull(report)) {
            if (summary.retryCommand() != null) {
                finished.retryCommand(summary.retryCommand());
            }
            NewFile.Content page = finished.page(
                    summary.account().job(),
                    label,
                    summary.account().all(),
                    summary.stopped() == null ? previews : null);
            try (Closeable turn = run.state().takeTurn()) {
                if (run.runFiles().write(new FileLocation(file), page)) {
                    summary.alsoWritten().add(new FileLocation(file));
                }
            } catch (IOException e) {
                throw JobReport.cannotWrite(file, e);
            }
        }
    }
}
