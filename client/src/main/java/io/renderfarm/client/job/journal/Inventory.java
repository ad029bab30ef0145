package io.renderfarm.client.job.journal;

import io.renderfarm.client.job.packed.LongMap;
import io.renderfarm.client.store.Location;
import io.renderfarm.client.text.Units;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Tells whether the outputs in a journal's lines are still as they were written. A disk is asked of each. A bucket is
 * listed once, at the first question, and a fingerprint is kept of each object.
 */
public final class Inventory {
    private static final int TELL_EVERY = 100_000;

    private final Location out;
    private final LongMap listed = new LongMap();
    private long count;
    private @Nullable Boolean isListed;
    private @Nullable IOException failure;

    public Inventory(Location out) {
        this.out = out;
    }

    /** Once a listing has failed, every question fails, and none asks the store again. */
    public boolean holds(Entry entry) throws IOException {
        if (failure != null) {
            throw failure;
        }
        if (isListed == null) {
            try {
                isListed = out.listAll(this::add);
            } catch (IOException e) {
                failure = e;
                throw e;
            }
        }
        return isListed ? listed.contains(entry.identity()) : entry.isIntact(out);
    }

    private void add(String name, Location.Stamp stamp) {
        listed.add(Entry.of(0, stamp, name).identity());
        if (++count % TELL_EVERY == 0) {
            LoggerFactory.getLogger(Inventory.class).info("listing {}: {}", out, Units.count(count, "object"));
        }
    }
}
