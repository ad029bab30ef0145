package io.renderfarm.client.job.run;

import io.renderfarm.api.Cause;
import io.renderfarm.api.internal.spi.Threads;
import io.renderfarm.client.job.Item;
import io.renderfarm.client.job.Plan;
import io.renderfarm.client.job.Work;
import io.renderfarm.client.job.journal.Entry;
import io.renderfarm.client.job.journal.Journal;
import io.renderfarm.client.job.journal.LocalJob;
import io.renderfarm.client.tracker.FarmTracker;
import io.renderfarm.client.tracker.ImageError;
import io.renderfarm.client.tracker.ImageListener;
import io.renderfarm.client.tracker.ImageOutput;
import io.renderfarm.client.tracker.ImageResult;
import io.renderfarm.client.tracker.TrackedImage;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Feeds a plan to a tracker, and enters each result in the journal and then the account. */
public final class JobRun {
    private static final Duration TICK = Duration.ofMillis(100);

    private final FarmTracker tracker;
    private final Plan plan;
    private final Path out;
    private final Journal journal;
    private final RunAccount account;

    /** The account prints, and a pipe that nobody reads must not hold up the journal. */
    private final ExecutorService reporter = Executors.newSingleThreadExecutor(Threads.factory("reporter"));

    private volatile @Nullable IOException stopCause;

    public JobRun(FarmTracker tracker, Plan plan, Path out, Journal journal, RunAccount account) {
        this.tracker = tracker;
        this.plan = plan;
        this.out = out;
        this.journal = journal;
        this.account = account;
    }

    /**
     * Runs until every source has ended, and closes the tracker.
     *
     * @param interrupted asked several times a second; once it is true, what has not ended is aborted
     * @throws IOException once that is so, if the job was stopped: by a full disk, a lost farm or {@code cancel}
     */
    public void run(BooleanSupplier interrupted) throws IOException, InterruptedException {
        try (LocalJob local = LocalJob.announce(tracker.job())) {
            start();
            Thread watcher = Threads.repeat("cancel-watch", TICK, () -> {
                if (local.isCancelled()) {
                    stopCause = new IOException("the job was cancelled");
                }
                if (stopCause != null || interrupted.getAsBoolean()) {
                    tracker.cancelAll();
                }
            });
            try {
                // The account is what is waited for, and not the tracker, whose listeners may be far behind it.
                while (!account.awaitEnd(TICK.toMillis())) {
                    account.tell(listener -> listener.tick(account));
                }
            } finally {
                watcher.interrupt();
                reporter.shutdown();
            }
        }
        tracker.close();
        account.tell(RunListener::ended);
        IOException cause = tracker.stopCause().orElse(stopCause);
        if (cause != null) {
            throw cause;
        }
    }

    private void start() {
        account.tell(listener -> listener.started(account));
        tracker.addObserver(new Recorder());
        for (Work work : plan.work()) {
            Item item = work.item();
            if (item.problem() != null) {
                account.failed(new Failure(item, Cause.BAD_INPUT, item.problem(), null));
            } else if (work.isUpToDate()) {
                account.skipped(item, files(work, List.of()));
            } else {
                tracker.addImage(item.source(), item.group(), plan.renditions(work));
            }
        }
        tracker.checkAll(true);
    }

    private List<Path> files(Work work, List<ImageOutput> rendered) {
        List<Path> files = new ArrayList<>();
        for (int i = 0; i < work.item().outputs().size(); i++) {
            String existing = work.existing(i);
            files.add(
                    existing != null
                            ? out.resolve(existing)
                            : rendered.get(i).file().orElseThrow());
        }
        return files;
    }

    private void record(Work work, List<Path> files) {
        List<Entry> entries = new ArrayList<>();
        for (int i = 0; i < files.size(); i++) {
            if (work.existing(i) == null) {
                Entry.of(work.fingerprint(i), out, files.get(i)).ifPresent(entries::add);
            }
        }
        try {
            journal.append(entries);
        } catch (IOException e) {
            stopCause = e;
        }
    }

    private final class Recorder implements ImageListener {
        @Override
        public void completed(TrackedImage image, ImageResult result) {
            Work work = plan.workOf(image.source());
            List<Path> files = files(work, result.outputs());
            record(work, files);
            reporter.execute(() -> account.completed(work.item(), files, result));
        }

        @Override
        public void errored(TrackedImage image, ImageError error) {
            Item item = plan.workOf(image.source()).item();
            reporter.execute(() -> account.failed(new Failure(
                    item, error.cause(), error.reason(), error.worker().orElse(null))));
        }

        @Override
        public void aborted(TrackedImage image) {
            reporter.execute(() -> account.aborted(plan.workOf(image.source()).item()));
        }
    }
}
