package io.renderfarm.client.farm;

import io.renderfarm.api.Cause;
import io.renderfarm.api.internal.Threads;
import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.api.wire.Event;
import io.renderfarm.api.wire.Output;
import io.renderfarm.api.wire.Payload;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.client.farm.schedule.Assignment;
import io.renderfarm.client.store.bucket.BucketException;
import io.renderfarm.client.store.bucket.BucketKey;
import io.renderfarm.client.store.bucket.BucketLocation;
import io.renderfarm.client.store.bucket.Buckets;
import java.io.IOException;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;

/**
 * Has workers read and write buckets, by URLs that are signed here at the last moment. The credentials stay with the
 * client, and no picture passes through it.
 */
final class BucketTransfers {
    /** A worker hands an attempt back, to be signed again, if it could not begin its download in this time. */
    private static final Duration GET_LIFE = Duration.ofMinutes(15);

    /** For clocks that differ, and a download that has to be begun again. */
    private static final Duration GET_MARGIN = Duration.ofMinutes(15);

    /** A policy may deny a few objects. This many, and none that was read, is the job's fault and not theirs. */
    private static final int MOST_DENIED = 50;

    private static final Duration LOOK_FOR_CANCEL = Duration.ofMillis(100);

    final BucketOutage outage;

    private final FarmSettings settings;
    private final Consumer<IOException> stop;
    private final Buckets buckets = new Buckets();
    private final Map<Long, BucketKey> reading = new ConcurrentHashMap<>();
    private final AtomicInteger denied = new AtomicInteger();
    private volatile boolean anyRead;

    BucketTransfers(FarmSettings settings, Consumer<IOException> stop) {
        this.settings = settings;
        this.stop = stop;
        this.outage = new BucketOutage(buckets, settings, stop);
    }

    Payload source(long attempt, BucketKey object) throws RenderException {
        try {
            String url = buckets.store().signGet(object, GET_LIFE.plus(GET_MARGIN));
            reading.put(attempt, object);
            return new Payload.Url(url, settings.urls().withoutHeaders(), GET_LIFE.toMillis());
        } catch (BucketException e) {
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
        BucketKey object = reading.get(event.attempt());
        if (object == null || !(event instanceof Event.Failed failed)) {
            return false;
        } else if (mayBeOutage(failed.cause(), failed.reason())) {
            Event otherwise = new Event.Failed(event.attempt(), Cause.WORKER_FAULT, failed.reason());
            var unused = outage.waitOut(object)
                    .thenAccept(wasDown -> later.accept(wasDown ? new Event.Returned(event.attempt()) : otherwise));
            return true;
        }
        BucketException.toldBy(failed.reason())
                .filter(refusal -> concernsAll(refusal.reach(), object))
                .ifPresent(refusal -> stop.accept(refusal.about(object)));
        return false;
    }

    /** A worker calls a broken connection and an expired token its own fault, and a 5xx or a timeout bad input. */
    private static boolean mayBeOutage(Cause cause, String reason) {
        return cause == Cause.WORKER_FAULT
                || (cause == Cause.BAD_INPUT
                        && BucketException.toldBy(reason)
                                .map(answer -> answer.reach() == BucketException.Reach.OUTAGE)
                                .orElse(true));
    }

    private boolean concernsAll(BucketException.Reach reach, BucketKey object) {
        // Some servers tidy such a path before they check its signature, and then find that wrong.
        boolean odd = object.key().matches("(?s)(.*/)?\\.{0,2}/.*");
        return switch (reach) {
            case ALL -> !odd;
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
    String address(BucketLocation folder) throws RenderException {
        try {
            return folder.folderAddress();
        } catch (BucketException e) {
            throw cannotWrite(folder, e);
        }
    }

    /**
     * Has a worker upload a result that it holds. Only an attempt whose result was accepted gets here, so no other ever
     * has a URL that writes.
     */
    void upload(Assignment<FarmTask> attempt, int order, Output output, BucketLocation target, Channel channel)
            throws Channel.LostException, RenderException {
        if (makeWay(attempt, order, target)) {
            put(attempt, order, output, target, channel);
        }
    }

    private boolean makeWay(Assignment<FarmTask> attempt, int order, BucketLocation target) throws RenderException {
        while (true) {
            try {
                return attempt.task().makeWay(order, Optional.empty());
            } catch (IOException e) {
                BucketException refusal = Reasons.causes(e)
                        .filter(BucketException.class::isInstance)
                        .map(BucketException.class::cast)
                        .findFirst()
                        .orElseThrow(() -> new RenderException(Cause.OUTPUT, Reasons.of(e)));
                if (refusal.reach() != BucketException.Reach.OUTAGE) {
                    throw cannotWrite(target, refusal);
                } else if (!waitedOut(attempt, target.key())) {
                    throw new RenderException(
                            Cause.WORKER_FAULT, "cannot write " + target + ": " + refusal.getMessage());
                }
            }
        }
    }

    private void put(Assignment<FarmTask> attempt, int order, Output output, BucketLocation target, Channel channel)
            throws Channel.LostException, RenderException {
        String type = "image/" + output.format().name().toLowerCase(Locale.ROOT);
        try {
            String url = target.signPut(type);
            Optional<String> etag;
            do {
                etag = channel.call((worker, session) ->
                        Optional.ofNullable(worker.put(session, attempt.number(), order, url, type)));
            } while (etag.isEmpty() && !attempt.isCancelled());
            if (etag.isEmpty()) {
                throw new RenderException(Cause.OUTPUT, "the upload was cancelled");
            }
            target.wrote(output.size(), etag.get());
        } catch (BucketException e) {
            throw cannotWrite(target, e);
        } catch (RenderException e) {
            if (!mayBeOutage(e.kind(), e.reason())) {
                throw BucketException.toldBy(e.reason())
                        .map(refusal -> cannotWrite(target, refusal))
                        .orElse(e);
            } else if (!waitedOut(attempt, target.key())) {
                throw new RenderException(Cause.WORKER_FAULT, "cannot write " + target + ": " + e.reason());
            }
            put(attempt, order, output, target, channel);
        }
    }

    /** The worker keeps the result meanwhile. */
    private boolean waitedOut(Assignment<FarmTask> attempt, BucketKey object) {
        CompletableFuture<Boolean> wasDown = outage.waitOut(object);
        while (!wasDown.isDone() && !attempt.isCancelled()) {
            Threads.pause(LOOK_FOR_CANCEL);
        }
        return !attempt.isCancelled() && wasDown.join();
    }

    private RenderException cannotWrite(BucketLocation target, BucketException failure) {
        String reason = "cannot write " + target + ": " + failure.getMessage();
        if (target.failsEveryWrite(failure)) {
            stop.accept(new IOException(reason, failure));
        }
        return new RenderException(Cause.OUTPUT, reason);
    }
}
