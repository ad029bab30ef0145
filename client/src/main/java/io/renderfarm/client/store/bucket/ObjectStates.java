package io.renderfarm.client.store.bucket;

import io.renderfarm.client.packed.Fingerprint;
import io.renderfarm.client.packed.LongMap;
import io.renderfarm.client.packed.PackedRows;
import io.renderfarm.client.store.RemoteLocation;
import io.renderfarm.client.store.StoreException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Tells the state of objects in one bucket that are named one by one, as the rows of a list are. A request for each
 * would make a rerun of millions take days, and to list their folder may mean a billion keys for the sake of ten. So it
 * does both: for every few objects that it must ask for, it reads one more page of the folder that they all lie in.
 */
final class ObjectStates {
    private static final int REQUESTS_A_PAGE = 4;

    private final ObjectStore store;
    private final PackedRows states = new PackedRows(3, 0);

    /** From a key's fingerprint to its row among those. */
    private final LongMap known = new LongMap();

    private @Nullable BucketKey folder;
    private @Nullable String nextPage;
    private boolean folderKnown;
    private boolean folderDenied;
    private int requests;

    ObjectStates(ObjectStore store) {
        this.store = store;
    }

    /** The time counts as a change too: an object may change just before a worker reads it, and then get its old ETag back. */
    static RemoteLocation.State of(ObjectStore.Listed object) {
        long all =
                Fingerprint.of(Fingerprint.of(object.size(), object.modified().getEpochSecond()), object.etag());
        long change = object.size() == 0 ? 0 : 1 + Long.remainderUnsigned(all, Integer.MAX_VALUE - 1);
        return new RemoteLocation.State(object.size(), change, Fingerprint.of(object.etag()));
    }

    Optional<RemoteLocation.State> of(BucketKey object) throws StoreException {
        long key = Fingerprint.of(object.key());
        BucketKey common = widenTo(object);
        if (!known.contains(key) && !folderKnown && !folderDenied && ++requests % REQUESTS_A_PAGE == 0) {
            readPage(common);
        }
        if (known.contains(key)) {
            long[] row = states.get(known.get(key)).numbers();
            return Optional.of(new RemoteLocation.State(row[0], row[1], row[2]));
        }
        return folderKnown ? Optional.empty() : askFor(object).map(ObjectStates::of);
    }

    private void remember(ObjectStore.Listed object) {
        RemoteLocation.State state = of(object);
        known.putIfAbsent(
                Fingerprint.of(object.key()), states.add(new long[] {state.size(), state.change(), state.version()}));
    }

    private BucketKey widenTo(BucketKey object) {
        BucketKey common = folder == null ? object.parent() : folder;
        while (!common.holds(object)) {
            common = common.with(common.key().substring(0, common.key().length() - 1))
                    .parent();
            nextPage = null;
            folderKnown = false;
        }
        folder = common;
        return common;
    }

    private void readPage(BucketKey common) throws StoreException {
        try {
            ObjectStore.Listing page = store.list(common, false, ObjectStore.PAGE_KEYS, nextPage);
            page.objects().forEach(this::remember);
            nextPage = page.next();
            folderKnown = nextPage == null;
        } catch (StoreException e) {
            requireDenied(e);
            folderDenied = true;
        }
    }

    /** Credentials may let their user read objects and not list them. */
    private Optional<ObjectStore.Listed> askFor(BucketKey object) throws StoreException {
        try {
            return folderDenied ? store.head(object) : store.find(object);
        } catch (StoreException e) {
            requireDenied(e);
            return folderDenied ? store.find(object) : store.head(object);
        }
    }

    private static void requireDenied(StoreException failure) throws StoreException {
        if (failure.reach() != StoreException.Reach.DENIED) {
            throw failure;
        }
    }
}
