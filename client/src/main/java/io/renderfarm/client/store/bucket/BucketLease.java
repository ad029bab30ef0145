package io.renderfarm.client.store.bucket;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.renderfarm.api.internal.Threads;
import io.renderfarm.api.internal.Ticker;
import io.renderfarm.client.store.StoreException;
import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.Optional;
import java.util.UUID;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A lock in a bucket: an object that its holder writes anew every few seconds, and that anyone may take once it has not
 * changed for longer. It keeps a second job out, but cannot be sure to: a holder may be frozen, and not every server
 * refuses to create an object twice. No result depends on it, as each line of a journal is checked against a listing.
 */
final class BucketLease implements Closeable {
    static final Duration TERM = Duration.ofSeconds(15);

    private static final Logger LOG = LoggerFactory.getLogger(BucketLease.class);
    private static final Duration RENEW_EVERY = Duration.ofSeconds(4);
    private static final Duration LOOK_EVERY = Duration.ofMillis(500);

    private final ObjectStore store;
    private final BucketKey key;
    private volatile boolean closed;

    private BucketLease(ObjectStore store, BucketKey key) {
        this.store = store;
        this.key = key;
    }

    /** Empty if the holder shows that it lives. Waits for that, or for the rest of a dead holder's term. */
    static Optional<Closeable> take(ObjectStore store, BucketKey key, Ticker ticker) throws IOException {
        long start = ticker.nanos();
        String seen = null;
        boolean told = false;
        while (true) {
            ObjectStore.Listing listing = store.list(key, false, 1, null);
            ObjectStore.Listed held = listing.find(key).orElse(null);
            if (held == null) {
                break;
            } else if (seen != null && !seen.equals(held.etag())) {
                return Optional.empty();
            }
            // Both times are the server's, so the clocks of the machines do not matter.
            Duration age = Duration.between(held.modified(), listing.now());
            if (age.compareTo(TERM) > 0 || ticker.nanos() - start > TERM.toNanos()) {
                store.delete(key);
                break;
            }
            if (!told && age.compareTo(RENEW_EVERY.plusSeconds(2)) > 0) {
                LOG.warn("{} was left by a job that seems to have died; it is free within {} s", key, TERM.toSeconds());
                told = true;
            }
            seen = held.etag();
            if (!ticker.pause(LOOK_EVERY)) {
                throw new InterruptedIOException("interrupted while waiting for " + key);
            }
        }
        if (!store.create(key, content())) {
            return Optional.empty();
        }
        BucketLease lease = new BucketLease(store, key);
        Threads.start("lease", lease::keep);
        return Optional.of(lease);
    }

    /** Never twice the same, so that the ETag changes. */
    private static String content() {
        return "renderfarm lock 1\n" + UUID.randomUUID() + "\n";
    }

    private void keep() {
        while (Threads.pause(RENEW_EVERY) && !closed) {
            renew();
        }
    }

    private synchronized void renew() {
        try {
            if (!closed) {
                store.put(key, content().getBytes(UTF_8), ObjectParts.TEXT);
            }
        } catch (StoreException e) {
            LOG.debug("cannot renew {}: {}", key, e.getMessage());
        }
    }

    @Override
    public synchronized void close() {
        closed = true;
        try {
            store.delete(key);
        } catch (StoreException e) {
            LOG.debug("{} is left to run out: {}", key, e.getMessage());
        }
    }
}
