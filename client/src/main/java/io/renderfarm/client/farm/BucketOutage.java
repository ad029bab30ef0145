package io.renderfarm.client.farm;

import io.renderfarm.api.internal.Threads;
import io.renderfarm.client.store.bucket.BucketException;
import io.renderfarm.client.store.bucket.BucketKey;
import io.renderfarm.client.store.bucket.Buckets;
import io.renderfarm.client.text.Units;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.slf4j.LoggerFactory;

/**
 * Finds out, by a request of the client's own, whether a transfer failed because the server is down or the credentials
 * have run out. Otherwise either would error every image that is left, one after another.
 */
final class BucketOutage {
    private static final Duration ASK_EVERY = Duration.ofSeconds(1);

    private final Buckets buckets;
    private final FarmSettings settings;
    private final Consumer<IOException> stop;
    private CompletableFuture<Boolean> check = CompletableFuture.completedFuture(false);
    private volatile boolean closed;

    BucketOutage(Buckets buckets, FarmSettings settings, Consumer<IOException> stop) {
        this.buckets = buckets;
        this.settings = settings;
        this.stop = stop;
    }

    /**
     * Completes with true once a server that was down is back; with false if it was not down, or the job has been
     * stopped. All transfers that fail meanwhile share one check.
     */
    synchronized CompletableFuture<Boolean> waitOut(BucketKey object) {
        if (check.isDone()) {
            check = CompletableFuture.supplyAsync(() -> cameBack(object), work -> Threads.start("outage", work));
        }
        return check;
    }

    private boolean cameBack(BucketKey object) {
        long start = System.nanoTime();
        Duration patience = settings.patienceOnceStarted();
        for (boolean wasDown = false; !closed; wasDown = true) {
            try {
                buckets.store().find(object);
                return wasDown;
            } catch (BucketException e) {
                if (!e.concernsAll()) {
                    return wasDown;
                } else if (e.reach() == BucketException.Reach.ALL
                        || Duration.ofNanos(System.nanoTime() - start).compareTo(patience) >= 0) {
                    stop.accept(e.about(object.with("")));
                    break;
                } else if (!wasDown) {
                    LoggerFactory.getLogger(BucketOutage.class)
                            .warn(
                                    "job {}: {}: {}; waiting up to {} for it (--wait)",
                                    settings.job(),
                                    object.with(""),
                                    e.getMessage(),
                                    Units.duration(patience));
                }
                Threads.pause(ASK_EVERY);
            }
        }
        return false;
    }

    void close() {
        closed = true;
    }
}
