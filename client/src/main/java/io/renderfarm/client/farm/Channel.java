package io.renderfarm.client.farm;

import io.renderfarm.api.internal.Threads;
import io.renderfarm.api.internal.Ticker;
import io.renderfarm.api.internal.text.Printable;
import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.api.wire.Identity;
import io.renderfarm.api.wire.JobTerms;
import io.renderfarm.api.wire.NoSessionException;
import io.renderfarm.api.wire.Protocol;
import io.renderfarm.api.wire.RemoteTracker;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.api.wire.WorkerInfo;
import java.rmi.NoSuchObjectException;
import java.rmi.RemoteException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A session on one worker. A call that fails is repeated, which the worker allows, until the channel is closed. */
final class Channel {
    private static final Logger LOG = LoggerFactory.getLogger(Channel.class);
    private static final Duration RETRY_PAUSE = Duration.ofMillis(100);

    /** The worker cannot be used any more. */
    static final class LostException extends Exception {
        private static final long serialVersionUID = 1;

        LostException(String reason) {
            super(reason);
        }
    }

    interface Call<T> {
        T on(RemoteTracker worker, String session) throws RemoteException, NoSessionException, RenderException;
    }

    interface Action {
        void on(RemoteTracker worker, String session) throws RemoteException, NoSessionException, RenderException;
    }

    final WorkerInfo worker;

    private final RemoteTracker remote;
    private final Ticker ticker;
    private final Runnable hangUp;
    private final String session = Identity.fresh();
    private final CompletableFuture<String> closed = new CompletableFuture<>();
    private volatile long heardNanos;

    /** Opens the session. {@code hangUp} must make every pending call fail. */
    Channel(RemoteTracker remote, String job, JobTerms terms, Ticker ticker, Runnable hangUp) throws RemoteException {
        this.remote = remote;
        this.ticker = ticker;
        this.hangUp = hangUp;
        this.worker = remote.info();
        remote.open(session, job, terms);
        heardNanos = ticker.nanos();
    }

    <T> T call(Call<T> call) throws LostException, RenderException {
        for (Long failingSince = null; !closed.isDone(); ) {
            try {
                T reply = call.on(remote, session);
                heard();
                return reply;
            } catch (NoSessionException e) {
                close("it had given this job up");
            } catch (NoSuchObjectException e) {
                close("it was restarted");
            } catch (RemoteException | RuntimeException e) {
                LOG.debug("a call to {} failed", Printable.of(worker.name()), e);
                failingSince = failingSince == null ? Long.valueOf(ticker.nanos()) : failingSince;
                if (e.getCause() instanceof java.net.ConnectException) {
                    close("its port does not answer");
                } else if (ticker.nanos() - failingSince > Protocol.WORKER_LEASE.toNanos()) {
                    close("calls to it keep failing: " + Reasons.of(e).replaceAll("\\s+", " "));
                } else if (!closed.isDone() && !ticker.pause(RETRY_PAUSE)) {
                    throw new LostException("interrupted");
                }
            }
        }
        throw new LostException(closed.join());
    }

    void run(Action action) throws LostException, RenderException {
        call((tracker, name) -> {
            action.on(tracker, name);
            return true;
        });
    }

    void heard() {
        heardNanos = ticker.nanos();
    }

    boolean silent(long nowNanos) {
        return nowNanos - heardNanos >= Protocol.WORKER_LEASE.toNanos();
    }

    /** Completes with the reason. */
    CompletableFuture<String> closed() {
        return closed;
    }

    /** Tells the worker, in the background, that the session is over, and then closes. */
    void leave() {
        Threads.start("goodbye", () -> {
            try {
                remote.close(session);
            } catch (RemoteException e) {
                LOG.debug("the session will end with its lease", e);
            } finally {
                close("it has left");
            }
        });
    }

    void close(String reason) {
        if (closed.complete(reason)) {
            hangUp.run();
        }
    }
}
