package io.renderfarm.client.job.run;

import static java.util.Objects.requireNonNull;

import io.renderfarm.api.internal.Ticker;
import io.renderfarm.client.job.Item;
import io.renderfarm.client.job.OutFolder;
import io.renderfarm.client.job.Plan;
import io.renderfarm.client.store.FileLocation;
import io.renderfarm.client.store.Location;
import io.renderfarm.client.tracker.ImageResult;
import io.renderfarm.client.tracker.InternalAccess;
import io.renderfarm.client.tracker.TrackerBuilder;
import io.renderfarm.client.watch.report.JobReport;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Feeds the HTML report. */
final class ReportOutput implements FinalOutput {
    private final Path file;
    private final String label;
    private final OutFolder out;
    private final TrackerBuilder previews;
    private @Nullable JobReport report;

    /** Touches nothing until it is opened. */
    public ReportOutput(Path file, String label, OutFolder out, TrackerBuilder previews) {
        this.file = file;
        this.label = label;
        this.out = out;
        this.previews = InternalAccess.uncounted(previews);
    }

    @Override
    public void open(Plan plan) throws IOException {
        report = JobReport.open(file, Ticker.SYSTEM);
    }

    @Override
    public List<Location> toWrite(Plan plan) {
        return List.of(new FileLocation(file));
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
    public void write(Summary summary) throws IOException {
        try (JobReport page = requireNonNull(report)) {
            if (summary.failureList() != null) {
                page.failureList(out.shown(summary.failureList()));
            }
            page.write(
                    summary.account().job(),
                    label,
                    summary.account().all(),
                    summary.stopped() == null ? previews : null);
        }
        summary.alsoWritten().add(new FileLocation(file));
    }
}
