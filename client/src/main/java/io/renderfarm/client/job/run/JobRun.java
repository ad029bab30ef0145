package io.renderfarm.client.job.run;

import static java.util.Objects.requireNonNull;

import io.renderfarm.api.Format;
import io.renderfarm.api.internal.Threads;
import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.api.wire.Output;
import io.renderfarm.client.job.Item;
import io.renderfarm.client.job.Plan;
import io.renderfarm.client.job.journal.Details;
import io.renderfarm.client.job.journal.Entry;
import io.renderfarm.client.job.journal.Journal;
import io.renderfarm.client.lifecycle.JobLifecycle;
import io.renderfarm.client.store.Location;
import io.renderfarm.client.tracker.FarmTracker;
import io.renderfarm.client.tracker.ImageError;
import io.renderfarm.client.tracker.ImageResult;
import io.renderfarm.client.tracker.InternalAccess;
import io.renderfarm.client.tracker.TrackedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Feeds a plan to a tracker, and enters each result in the journal and then the account. */
final class JobRun {
    private static final Duration TICK = Duration.ofMillis(100);

    private final FarmTracker tracker;
    private final Plan plan;
    private final Location out;
    private final Journal journal;
    private final RunAccount account;
    private final Feeder feeder;

    private volatile @Nullable IOException stopCause;

    JobRun(FarmTracker tracker, Plan plan, Location out, Journal journal, RunAccount account) {
        this.tracker = tracker;
        this.plan = plan;
        this.out = out;
        this.journal = journal;
        this.account = account;
        this.feeder = new Feeder(
                tracker,
                plan.forWorkers(),
                account,
                item -> InternalAccess.add(
                        tracker, item.source(), item.group(), plan.renditions(item), new Follower(item)));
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
        journal.flush();
    }

    /** Tells listeners of no source yet: they print, and a full pipe would hold up the rendering and {@code cancel}. */
    private void start() {
        account.tell(listener -> listener.started(account));

        account.countWaiting(feeder::waiting);
        account.settled(plan.settled(), item -> locations(item.existing()));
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

    private List<Location> locations(@Nullable String[] names) {
        List<Location> locations = new ArrayList<>(names.length);
        for (String name : names) {
            locations.add(out.resolve(requireNonNull(name)));
        }
        return locations;
    }

    /** Takes one item through the tracker. */
    private final class Follower implements InternalAccess.Owner {
        private final Item item;

        /** Each output's name: at first only of those that are up to date. */
        private final @Nullable String[] names;

        /** By name. In a bucket, the instance that was written knows its own stamp. */
        private final Map<String, Location> targets = new HashMap<>(2);

        private List<Output> made = List.of();

        Follower(Item item) {
            this.item = item;
            this.names = item.existing();
        }

        @Override
        public boolean stores(int output) {
            return item.existing()[output] == null;
        }

        @Override
        public void rendered(List<Output> outputs) {
            made = outputs;
        }

        @Override
        public Location target(int output, @Nullable Format sourceFormat, Format format) throws IOException {
            String name = plan.settle(item, output, sourceFormat, made.get(output));
            names[output] = name;
            return targets.computeIfAbsent(name, out::resolve);
        }

        @Override
        public void stored() {
            try {
                List<String> written = new ArrayList<>();
                for (int i = 0; i < names.length; i++) {
                    if (stores(i)) {
                        written.add(requireNonNull(names[i]));
                        if (item.keepsDates(i)) {
                            keepDate(out.resolve(requireNonNull(names[i])));
                        }
                    }
                }
                List<Entry> entries = new ArrayList<>();
                for (int i = 0; i < names.length; i++) {
                    // Several sizes may share a file, and each then needs its line anew.
                    if (written.contains(names[i]) || plan.lacksDetails(item, i)) {
                        Details details = item.details(i, made.get(i));
                        String name = requireNonNull(names[i]);
                        long fingerprint = item.print(i).madeAs(made.get(i).format());
                        Optional<Entry> entry = targets.computeIfAbsent(name, out::resolve)
                                .stat()
                                .map(now -> Entry.of(fingerprint, now, name));
                        if (entry.isPresent()) {
                            entries.add(entry.get()
                                    .with(
                                            written.contains(names[i]) || details.content() == null
                                                    ? details
                                                    : details.withContentOf(out.resolve(
                                                            entry.get().name()))));
                        }
                    }
                }
                journal.append(entries);
            } catch (IOException e) {
                stopCause = e;
            }
        }

        private void keepDate(Location output) throws IOException {
            try {
                Files.setLastModifiedTime(
                        output.file().orElseThrow(),
                        Files.getLastModifiedTime(item.source().path().orElseThrow()));
            } catch (NoSuchFileException moved) {
                // Scripts move sources and outputs away as the outputs appear.
            }
        }

        @Override
        public void completed(TrackedImage image, ImageResult result) {
            if (item.isUpToDate()) {
                account.skipped(item, locations(names));
            } else {
                account.completed(item, locations(names), result);
            }
        }

        @Override
        public void errored(TrackedImage image, ImageError error) {
            String reason = item.row().map(row -> row + ": ").orElse("") + error.reason();
            account.failed(
                    new Failure(item, error.cause(), reason, error.worker().orElse(null)));
        }

        @Override
        public void aborted(TrackedImage image) {
            account.aborted(item);
        }
    }
}
