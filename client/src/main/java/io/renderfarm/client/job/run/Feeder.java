package io.renderfarm.client.job.run;

import io.renderfarm.api.wire.WorkerInfo;
import io.renderfarm.client.job.plan.Item;
import io.renderfarm.client.job.plan.PlannedItems;
import io.renderfarm.client.tracker.FarmTracker;
import io.renderfarm.client.tracker.InternalAccess;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;

/**
 * Hands a plan's items to the tracker as it has room, lower groups first. An item in the tracker takes over ten times
 * the memory of one in the plan. One thread at a time uses this.
 */
final class Feeder {
    /** Enough that the fastest client does not run dry between two calls, a tenth of a second apart. */
    private static final int AHEAD = 5_000;

    /** Twice the most that the scheduler sends a worker for each of its slots. */
    private static final int FOR_EACH_SLOT = 64;

    /** How many outcomes may wait for the listeners, as for a pipe that nobody reads, before the job waits too. */
    private static final int MOST_UNTOLD = 20_000;

    /** The workers start on these while the next are added. */
    private static final int BATCH = 250;

    private final FarmTracker tracker;
    private final PlannedItems items;
    private final RunAccount account;
    private final Consumer<Item> addToTracker;
    private final AtomicInteger next = new AtomicInteger();

    Feeder(FarmTracker tracker, PlannedItems items, RunAccount account, Consumer<Item> addToTracker) {
        this.tracker = tracker;
        this.items = items;
        this.account = account;
        this.addToTracker = addToTracker;
    }

    /** How many items the tracker has yet to see. */
    int waiting() {
        return items.size() - next.get();
    }

    void topUp() {
        if (waiting() == 0 || account.untold() > MOST_UNTOLD) {
            return;
        }
        long slots = InternalAccess.connected(tracker).stream()
                .mapToLong(WorkerInfo::slots)
                .sum();
        long room = AHEAD + FOR_EACH_SLOT * slots - tracker.countsAll().loading();
        for (int added = 1; added <= room && waiting() > 0; added++) {
            addToTracker.accept(items.get(next.get()));
            next.incrementAndGet();
            if (added % BATCH == 0) {
                tracker.checkAll(true);
            }
        }
        tracker.checkAll(true);
    }

    /** Aborts the items that the tracker has not seen. */
    void abortRest() {
        if (waiting() > 0) {
            PlannedItems rest = items.from(next.getAndSet(items.size()));
            account.aborted(rest);
        }
    }
}
