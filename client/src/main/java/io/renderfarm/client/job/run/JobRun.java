package io.renderfarm.client.job.run;

import static java.util.Objects.requireNonNull;

import io.renderfarm.api.internal.Threads;
import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.client.job.plan.Item;
import io.renderfarm.client.lifecycle.JobLifecycle;
import io.renderfarm.client.store.Location;
import io.renderfarm.client.tracker.FarmTracker;
import io.renderfarm.client.tracker.InternalAccess;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Feeds a plan to a tracker until every source has ended. */
final class JobRun {
    private static final Duration TICK = Duration.ofMillis(100);

    private final FarmTracker tracker;
    private final PlannedRun run;
    private final RunAccount account;
    private final Feeder feeder;
    private volatile @Nullable IOException stopCause;

    JobRun(FarmTracker tracker, PlannedRun run, RunAccount account) {
        this.tracker = tracker;
        this.run = run;
        this.account = account;
        this.feeder = new Feeder(tracker, run.plan().forWorkers(), account, this::addToTracker);
    }

    private void addToTracker(Item item) {
        InternalAccess.add(
                tracker,
                item.found().forWorker(),
                item.group(),
                run.plan().renditions(item),
                new ItemFollower(item, run, account, this::stop));
    }

    /** Aborts the images at once, so that the one which met the trouble does not count as errored. */
    private void stop(IOException cause) {
        stopCause = cause;
        tracker.cancelAll();
    }

    /**
     * Runs until every source has ended, and closes the tracker.
     *
     * @param interrupted asked several times a second; once it is true, what has not ended is aborted
     * @throws IOException once that is so, if the job was stopped: by a full disk, a lost farm or {@code cancel}
     */
    void run(BooleanSupplier interrupted, BooleanSupplier cancelled) throws IOException, InterruptedException {
        start();
        Thread watcher = Threads.repeat("feeder", TICK, () -> {
            if (cancelled.getAsBoolean()) {
                stopCause = new IOException(JobLifecycle.CANCELLED);
            }
            feedOrStop(interrupted);
        });
        try {
            while (!account.awaitEnd(TICK.toMillis())) {
                account.tellNews();
                account.tell(listener -> listener.tick(account));
            }
        } finally {
            watcher.interrupt();
        }
        tracker.close();
        account.tellNews();
        account.tell(RunListener::ended);
        IOException cause = tracker.stopCause()
                .or(() -> Optional.ofNullable(stopCause))
                .or(account::listenerFailure)
                .orElse(null);
        if (cause != null) {
            throw cause;
        }
        run.journal().flush();
    }

    /** Tells listeners of no source yet: they print, and a full pipe would hold up the rendering and {@code cancel}. */
    private void start() {
        account.tell(listener -> listener.started(account));

        account.countWaiting(feeder::waiting);
        account.settled(run.plan().settled(), this::existingFiles);
    }

    private void feedOrStop(BooleanSupplier interrupted) {
        if (stopCause != null
                || interrupted.getAsBoolean()
                || tracker.stopCause().isPresent()) {
            tracker.cancelAll();
            feeder.abortRest();
            return;
        }
        try {
            feeder.topUp();
        } catch (RuntimeException | OutOfMemoryError e) {
            stopCause = new IOException(Reasons.of(e), e);
        }
    }

    private List<Location> existingFiles(Item item) {
        return item.outputs().stream()
                .map(output -> run.out().location().resolve(requireNonNull(output.existingName())))
                .toList();
    }
}
