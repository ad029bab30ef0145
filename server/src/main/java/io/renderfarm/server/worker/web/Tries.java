package io.renderfarm.server.worker.web;

import io.renderfarm.api.wire.RenderException;
import java.time.Duration;
import java.util.EnumMap;
import java.util.Map;

/** One URL's failures so far, and the retry policy that follows from them. */
final class Tries {
    private static final Duration FIRST_WAIT = Duration.ofMillis(250);
    private static final int DOUBLINGS = 4;

    private final Duration deadline;
    private final Map<TransientFailure.Kind, Integer> counts = new EnumMap<>(TransientFailure.Kind.class);
    private final Map<TransientFailure.Kind, Long> since = new EnumMap<>(TransientFailure.Kind.class);

    Tries(Duration deadline) {
        this.deadline = deadline;
    }

    boolean any() {
        return !counts.isEmpty();
    }

    /**
     * How long to wait before the next try.
     *
     * @throws RenderException if there is to be none
     */
    Duration after(TransientFailure failure, long nowNanos) throws RenderException {
        TransientFailure.Kind kind = failure.kind;
        int count = counts.merge(kind, 1, Integer::sum);
        long millis = (nowNanos - since.computeIfAbsent(kind, first -> nowNanos)) / 1_000_000;
        if (failure.retryAfter.compareTo(TransientFailure.LONGEST_WAIT) > 0) {
            throw new RenderException(
                    kind.cause,
                    failure.getMessage() + " and asks to wait " + failure.retryAfter.toSeconds() + " s",
                    failure.detail);
        }
        if (count >= kind.tries && millis >= Math.min(kind.seconds * 1_000L, deadline.toMillis() / 2)) {
            throw new RenderException(
                    kind.cause, failure.getMessage() + (count > 1 ? ", " + count + " times" : ""), failure.detail);
        }
        Duration backoff = FIRST_WAIT.multipliedBy(1L << Math.min(DOUBLINGS, count - 1));
        return failure.retryAfter.compareTo(backoff) > 0 ? failure.retryAfter : backoff;
    }
}
