package io.renderfarm.api.internal.net;

import java.net.SocketTimeoutException;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/** The remote call that this thread is making. RMI passes nothing from a caller to its sockets or its reply's filter. */
final class Call {
    private static final ThreadLocal<@Nullable Call> CURRENT = new ThreadLocal<>();

    private final Dialer dialer;
    private final boolean lookup;
    private boolean timedOut;

    private Call(Dialer dialer, boolean lookup) {
        this.dialer = dialer;
        this.lookup = lookup;
    }

    /**
     * Makes a remote call whose reply is filtered.
     *
     * @param lookup whether the reply may hold a stub, which is then tied to {@code dialer}
     */
    static <T> T make(Dialer dialer, boolean lookup, Callable<T> call) throws Exception {
        CURRENT.set(new Call(dialer, lookup));
        try {
            return call.call();
        } finally {
            CURRENT.remove();
        }
    }

    static @Nullable Call current() {
        return CURRENT.get();
    }

    Dialer dialer() {
        return dialer;
    }

    boolean isLookup() {
        return lookup;
    }

    static void noteTimeout() {
        Call call = current();
        if (call != null) {
            call.timedOut = true;
        }
    }

    /** RMI tries each pooled connection and then a new one, so a frozen peer would cost one timeout for each. */
    static void failIfTimedOut() throws SocketTimeoutException {
        Call call = current();
        if (call != null && call.timedOut) {
            throw new SocketTimeoutException("no answer in time");
        }
    }
}
