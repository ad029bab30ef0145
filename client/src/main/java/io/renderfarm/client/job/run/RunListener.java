package io.renderfarm.client.job.run;

import io.renderfarm.api.wire.Tally;
import io.renderfarm.client.job.Preparation;
import io.renderfarm.client.job.plan.Item;
import io.renderfarm.client.store.Location;
import io.renderfarm.client.tracker.ImageResult;
import java.util.List;
import java.util.function.Supplier;

/** Follows a run. Calls come one at a time, and a source's files are in place before it is said to be complete. */
public interface RunListener extends Preparation {
    default void started(RunAccount account) {}

    default void skipped(Item item, List<Location> files) {}

    /** The files are all of the item's, including any that were up to date. */
    default void completed(Item item, List<Location> files, ImageResult result) {}

    default void failed(Failure failure) {}

    /** Ctrl-C may abort millions at once, so the item is made only for a listener that asks for it. */
    default void aborted(Supplier<Item> item) {}

    default void groupFinished(Tally group) {}

    /** Called several times a second. */
    default void tick(RunAccount account) {}

    /** Called once every source has ended. */
    default void ended() {}
}
