package io.renderfarm.client.farm;

import io.renderfarm.api.internal.Threads;
import io.renderfarm.api.internal.Ticker;
import io.renderfarm.client.store.RemoteLocation;
import io.renderfarm.client.store.StoreException;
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
final class StoreOutage {
    private static final Duration ASK_EVERY = Duration.ofSeconds(1);

    private final FarmSettings settings;
    private final Ticker clock;
    private final Consumer<IOException> stop;
    private CompletableFuture<Boolean> check = CompletableFuture.completedFuture(false);
    private volatile boolean closed;

    StoreOutage(FarmSettings settings, Ticker clock, Consumer<IOException> stop) {
        this.clock = clock;
        this.settings = settings;
        this.stop = stop;
    }

    /**
     * Completes with true once a server that was down is back; with false if it was not down, or the job has been
     * stopped. All transfers that fail meanwhile share one check.
     */
    synchronized CompletableFuture<Boolean> waitOut(RemoteLocation object) {
        if (check.isDone()) {
            check = CompletableFuture.supplyAsync(() -> cameBack(object), work -> Threads.start("outage", work));
        }
        return check;
    }

    private boolean cameBack(RemoteLocation object) {
        long start = clock.nanos();
        Duration patience = settings.patienceOnceStarted();
        for (boolean wasDown = false; !closed; wasDown = true) {
            try {
                object.probe();
                return wasDown;
            } catch (StoreException e) {
                if (!e.concernsAll()) {
                    return wasDown;
                } else if (e.reach() == StoreException.Reach.ALL
                        || Duration.ofNanos(clock.nanos() - start).compareTo(patience) >= 0) {
                    stop.accept(e.about(object.at("")));
                    break;
                } else if (!wasDown) {
                    LoggerFactory.getLogger(StoreOutage.class)
                            .warn(
                                    "job {}: {}: {}; waiting up to {} for it (--wait)",
                                    settings.job(),
                                    object.at(""),
                                    e.getMessage(),
                                    Units.duration(patience));
                }
                clock.pause(ASK_EVERY);
            }
        }
        return false;
    }

    void close() {
        closed = true;
    }
}
