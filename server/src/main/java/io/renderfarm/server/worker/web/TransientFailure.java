package io.renderfarm.server.worker.web;

import io.renderfarm.api.Cause;
import io.renderfarm.api.wire.ErrorDetail;
import java.time.Duration;

/** A request's failure that may not happen again, and for how long the request is repeated. */
final class TransientFailure extends Exception {
    private static final long serialVersionUID = 1;

    /** The longest {@code Retry-After} that is waited out. */
    static final Duration LONGEST_WAIT = Duration.ofMinutes(2);

    /** A request is given up once it has failed in one way so often, and for so long. */
    enum Kind {
        /** 429: the host wants fewer requests, which is no fault of the picture. */
        TOO_MANY(Cause.BAD_INPUT, 4, 60),

        /** 503: the host wants fewer requests, or is down. */
        UNAVAILABLE(Cause.BAD_INPUT, 4, 15),

        /** Any other 5xx, 408, or a body that was cut short. */
        SERVER(Cause.BAD_INPUT, 4, 0),
        SLOW(Cause.BAD_INPUT, 2, 0),

        /** It may be this worker's network, so another worker gets a turn. */
        NETWORK(Cause.WORKER_FAULT, 4, 0),
        NO_CONNECTION(Cause.WORKER_FAULT, 1, 0);

        final Cause cause;
        final int tries;
        final int seconds;

        Kind(Cause cause, int tries, int seconds) {
            this.cause = cause;
            this.tries = tries;
            this.seconds = seconds;
        }
    }

    final Kind kind;
    final Duration retryAfter;
    final ErrorDetail detail;

    TransientFailure(Kind kind, String reason, Duration retryAfter, ErrorDetail detail) {
        super(reason, null, false, false);
        this.kind = kind;
        this.retryAfter = retryAfter;
        this.detail = detail;
    }

    TransientFailure(Kind kind, String reason) {
        this(kind, reason, Duration.ZERO, ErrorDetail.NONE);
    }
}
