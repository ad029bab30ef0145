package io.renderfarm.client.job;

import io.renderfarm.client.job.journal.Fingerprint;
import io.renderfarm.client.job.packed.LongMap;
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
    static final int ABSENT = LongMap.ABSENT;
    static final int EMPTY = 0;

    private static final int REQUESTS_A_PAGE = 4;

    private final ObjectStore store;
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
     * What changes whenever the object is written. The time counts too: an object may change just before a worker reads
     * it, and then get its old content, and so its old ETag, back.
     */
    static int of(ObjectStore.Listed object) {
        long state =
                Fingerprint.of(Fingerprint.of(object.size(), object.modified().getEpochSecond()), object.etag());
        return object.size() == 0 ? EMPTY : 1 + (int) Long.remainderUnsigned(state, Integer.MAX_VALUE - 1);
    }

    int of(BucketKey object) throws BucketException {
        long key = Fingerprint.of(object.key());
        BucketKey common = widenTo(object);
        if (!known.contains(key) && !folderKnown && !folderDenied && ++requests % REQUESTS_A_PAGE == 0) {
            readPage(common);
        }
        return known.contains(key) || folderKnown
                ? known.get(key)
                : askFor(object).map(ObjectStates::of).orElse(ABSENT);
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
            page.objects().forEach(object -> known.putIfAbsent(Fingerprint.of(object.key()), of(object)));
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
