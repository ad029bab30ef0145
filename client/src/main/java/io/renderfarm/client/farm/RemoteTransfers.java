package io.renderfarm.client.farm;

import io.renderfarm.api.Cause;
import io.renderfarm.api.internal.Threads;
import io.renderfarm.api.internal.Ticker;
import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.api.wire.ErrorDetail;
import io.renderfarm.api.wire.Event;
import io.renderfarm.api.wire.Output;
import io.renderfarm.api.wire.Payload;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.api.wire.ResultRoute;
import io.renderfarm.client.farm.schedule.Assignment;
import io.renderfarm.client.store.RemoteLocation;
import io.renderfarm.client.store.StoreException;
import io.renderfarm.client.store.lookup.Stores;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;

/**
 * Has workers read and write remote stores, by URLs that are signed here at the last moment. The credentials stay with the
 * client, and no picture passes through it.
 */
final class RemoteTransfers {
    /** A worker hands an attempt back, to be signed again, if it could not begin its download in this time. */
    private static final Duration GET_LIFE = Duration.ofMinutes(15);

    /** For clocks that differ, and a download that has to be begun again. */
    private static final Duration GET_MARGIN = Duration.ofMinutes(15);

    /** A policy may deny a few objects. This many, and none that was read, is the job's fault and not theirs. */
    private static final int MOST_DENIED = 50;

    private static final Duration LOOK_FOR_CANCEL = Duration.ofMillis(100);

    final StoreOutage outage;

    private final FarmSettings settings;
    private final Consumer<IOException> stop;
    private final Stores stores = new Stores();
    private final Map<Long, RemoteLocation> reading = new ConcurrentHashMap<>();
    private final AtomicInteger denied = new AtomicInteger();
    private volatile boolean anyRead;

    RemoteTransfers(FarmSettings settings, Ticker clock, Consumer<IOException> stop) {
        this.settings = settings;
        this.stop = stop;
        this.outage = new StoreOutage(settings, clock, stop);
    }

    Payload source(long attempt, URI uri) throws RenderException {
        RemoteLocation object = stores.remote(uri);
        try {
            String url = object.signDownload(GET_LIFE.plus(GET_MARGIN));
            reading.put(attempt, object);
            return new Payload.Url(url, settings.urls().withoutHeaders(), GET_LIFE.toMillis());
        } catch (StoreException e) {
            stop.accept(e.about(object));
            throw new RenderException(Cause.BAD_INPUT, Reasons.of(e));
        }
    }

    /**
     * Stops the job if a worker was refused a source for a reason that holds for every source. A download that may have
     * met an outage is held back until that is over, so its worker is sent no more meanwhile, and is then handed back
     * at no cost to the image. If the client finds the server up, the failure counts as one of the image's tries.
     *
     * @return whether the event is held back; {@code later} then gets what stands for it
     */
    boolean holdsBack(Event event, Consumer<Event> later) {
        if (event instanceof Event.Downloaded && reading.remove(event.attempt()) != null) {
            anyRead = true;
        }
        RemoteLocation object = reading.get(event.attempt());
        if (object == null || !(event instanceof Event.Failed failed)) {
            return false;
        } else if (mayBeOutage(failed.toException(), object)) {
            Event otherwise = new Event.Failed(event.attempt(), Cause.WORKER_FAULT, failed.reason());
            var unused = outage.waitOut(object)
                    .thenAccept(wasDown -> later.accept(wasDown ? new Event.Returned(event.attempt()) : otherwise));
            return true;
        }
        answerIn(failed.toException(), object)
                .filter(this::stopsTheJob)
                .ifPresent(refusal -> stop.accept(refusal.about(object)));
        return false;
    }

    /** A worker calls a broken connection and an expired token its own fault, and a 5xx or a timeout bad input. */
    private static boolean mayBeOutage(RenderException failure, RemoteLocation object) {
        return failure.kind() == Cause.WORKER_FAULT
                || (failure.kind() == Cause.BAD_INPUT
                        && answerIn(failure, object)
                                .map(answer -> answer.reach() == StoreException.Reach.OUTAGE)
                                .orElse(true));
    }

    /** What the server said to a worker, if it answered at all. */
    private static Optional<StoreException> answerIn(RenderException failure, RemoteLocation object) {
        return failure.detail() instanceof ErrorDetail.HttpStatus answer
                ? Optional.of(object.explain(answer))
                : Optional.empty();
    }

    private boolean stopsTheJob(StoreException refusal) {
        return switch (refusal.reach()) {
            case ALL -> true;
            case DENIED -> !anyRead && denied.incrementAndGet() >= MOST_DENIED;
            case OBJECT, OUTAGE -> false;
        };
    }

    /** How many of the job's results one worker uploads at once. */
    int connections() {
        return settings.urls().connections();
    }

    void forget(long attempt) {
        reading.remove(attempt);
    }

    /** What a worker checks against the prefixes under which it may upload, before it renders. */
    ResultRoute routeTo(RemoteLocation folder) throws RenderException {
        try {
            return new ResultRoute.RemoteStore(folder.folderUrl());
        } catch (StoreException e) {
            throw cannotWrite(folder, e);
        }
    }

    /**
     * Has a worker upload a result that it holds. Only an attempt whose result was accepted gets here, so no other ever
     * has a URL that writes.
     */
    void upload(Assignment<FarmTask> attempt, int order, Output output, RemoteLocation target, Channel channel)
            throws Channel.LostException, RenderException {
        if (makeWay(attempt, order, target)) {
            put(attempt, order, output, target, channel);
        }
    }

    private boolean makeWay(Assignment<FarmTask> attempt, int order, RemoteLocation target) throws RenderException {
        while (true) {
            try {
                return attempt.task().makeWay(order, Optional.empty());
            } catch (IOException e) {
                StoreException refusal =
                        StoreException.behind(e).orElseThrow(() -> new RenderException(Cause.OUTPUT, Reasons.of(e)));
                if (refusal.reach() != StoreException.Reach.OUTAGE) {
                    throw cannotWrite(target, refusal);
                } else if (!waitedOut(attempt, target)) {
                    throw new RenderException(
                            Cause.WORKER_FAULT, "cannot write " + target + ": " + refusal.getMessage());
                }
            }
        }
    }

    private void put(Assignment<FarmTask> attempt, int order, Output output, RemoteLocation target, Channel channel)
            throws Channel.LostException, RenderException {
        String type = "image/" + output.format().name().toLowerCase(Locale.ROOT);
        try {
            RemoteLocation.SignedUpload upload =
                    target.signUpload(type, attempt.task().noteFor(order));
            Optional<String> etag;
            do {
                etag = channel.call((worker, session) -> Optional.ofNullable(
                        worker.put(session, attempt.number(), order, upload.url(), upload.headers())));
            } while (etag.isEmpty() && !attempt.isCancelled());
            if (etag.isEmpty()) {
                throw new RenderException(Cause.OUTPUT, "the upload was cancelled");
            }
            target.uploaded(output.size(), etag.get());
        } catch (StoreException e) {
            throw cannotWrite(target, e);
        } catch (RenderException e) {
            if (!mayBeOutage(e, target)) {
                throw answerIn(e, target)
                        .map(refusal -> cannotWrite(target, refusal))
                        .orElse(e);
            } else if (!waitedOut(attempt, target)) {
                throw new RenderException(Cause.WORKER_FAULT, "cannot write " + target + ": " + e.reason());
            }
            put(attempt, order, output, target, channel);
        }
    }

    /** The worker keeps the result meanwhile. */
    private boolean waitedOut(Assignment<FarmTask> attempt, RemoteLocation object) {
        CompletableFuture<Boolean> wasDown = outage.waitOut(object);
        while (!wasDown.isDone() && !attempt.isCancelled()) {
            Threads.pause(LOOK_FOR_CANCEL);
        }
        return !attempt.isCancelled() && wasDown.join();
    }

    private RenderException cannotWrite(RemoteLocation target, StoreException failure) {
        String reason = "cannot write " + target + ": " + failure.getMessage();
        if (target.failsEveryWrite(failure)) {
            stop.accept(new IOException(reason, failure));
        }
        return new RenderException(Cause.OUTPUT, reason);
    }
}
