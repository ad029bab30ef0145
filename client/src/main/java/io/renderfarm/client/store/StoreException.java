package io.renderfarm.client.store;

import io.renderfarm.api.internal.text.Reasons;
import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Why a remote store did not do what it was asked, with what to check. The message leaves naming the object to its reader. */
public final class StoreException extends IOException {
    private static final long serialVersionUID = 1;

    /** Whom a failure concerns. */
    public enum Reach {
        /** This object alone. */
        OBJECT,
        /** This object or many: a policy may deny either. */
        DENIED,
        /** Every request, until the server is back or less busy. */
        OUTAGE,
        /** Every request: the credentials, the region or the bucket. */
        ALL
    }

    private final Reach reach;

    public StoreException(String message, Reach reach, @Nullable Throwable cause) {
        super(message, cause);
        this.reach = reach;
    }

    /** A failure before any answer, which no other request would escape. */
    public static StoreException unusable(String reason, @Nullable Throwable cause) {
        return new StoreException(reason, Reach.ALL, cause);
    }

    /** A request that got no answer, or only a part of one. */
    public static StoreException unanswered(String reason, Throwable cause) {
        return new StoreException(reason, Reach.OUTAGE, cause);
    }

    /** The one among the causes of a failure, if there is one. */
    public static Optional<StoreException> behind(IOException failure) {
        return Reasons.causes(failure)
                .filter(StoreException.class::isInstance)
                .map(StoreException.class::cast)
                .findFirst();
    }

    public Reach reach() {
        return reach;
    }

    /** Whether a request for any other object would fail too. */
    public boolean concernsAll() {
        return reach == Reach.OUTAGE || reach == Reach.ALL;
    }

    /** The same with the object's name in front. */
    public IOException about(Object object) {
        return new IOException(object + ": " + getMessage(), this);
    }
}
