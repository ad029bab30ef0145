package io.renderfarm.client.job.source;

import io.renderfarm.client.job.journal.Fingerprint;
import io.renderfarm.client.job.packed.LongMap;
import io.renderfarm.client.job.packed.PackedRows;
import io.renderfarm.client.store.bucket.BucketException;
import io.renderfarm.client.store.bucket.BucketKey;
import io.renderfarm.client.store.bucket.ObjectStore;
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

    /**
     * What a listing shows of an object.
     *
     * @param change what changes whenever it is written. The time counts too: an object may change just before a worker
     *     reads it, and then get its old content, and so its old ETag, back.
     * @param version what changes with its content
     */
    record State(long size, long change, long version) {}

    static State of(ObjectStore.Listed object) {
        long all =
                Fingerprint.of(Fingerprint.of(object.size(), object.modified().getEpochSecond()), object.etag());
        long change = object.size() == 0 ? 0 : 1 + Long.remainderUnsigned(all, Integer.MAX_VALUE - 1);
        return new State(object.size(), change, Fingerprint.of(object.etag()));
    }

    Optional<State> of(BucketKey object) throws BucketException {
        long key = Fingerprint.of(object.key());
        BucketKey common = widenTo(object);
        if (!known.contains(key) && !folderKnown && !folderDenied && ++requests % REQUESTS_A_PAGE == 0) {
            readPage(common);
        }
        if (known.contains(key)) {
            long[] row = states.get(known.get(key)).numbers();
            return Optional.of(new State(row[0], row[1], row[2]));
        }
        return folderKnown ? Optional.empty() : askFor(object).map(ObjectStates::of);
    }

    private void remember(ObjectStore.Listed object) {
        State state = of(object);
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

    private void readPage(BucketKey common) throws BucketException {
        try {
            ObjectStore.Listing page = store.list(common, false, ObjectStore.PAGE_KEYS, nextPage);
            page.objects().forEach(this::remember);
            nextPage = page.next();
            folderKnown = nextPage == null;
        } catch (BucketException e) {
            requireDenied(e);
            folderDenied = true;
        }
    }

    /** Credentials may let their user read objects and not list them. */
    private Optional<ObjectStore.Listed> askFor(BucketKey object) throws BucketException {
        try {
            return folderDenied ? store.head(object) : store.find(object);
        } catch (BucketException e) {
            requireDenied(e);
            return folderDenied ? store.find(object) : store.head(object);
        }
    }

    private static void requireDenied(BucketException failure) throws BucketException {
        if (failure.reach() != BucketException.Reach.DENIED) {
            throw failure;
        }
    }
}
