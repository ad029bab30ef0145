package io.renderfarm.server.worker.web;

import io.renderfarm.api.internal.text.WebAddress;
import io.renderfarm.api.wire.UrlAccess;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.net.Proxy;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Sends one request, on a connection that it keeps for the next. It has no timeouts: a {@link Watch} ends what hangs. */
public interface Transport {
    /**
     * The way to a server.
     *
     * @param authorization what an HTTP proxy is told
     */
    record Route(Proxy proxy, @Nullable String authorization) {
        static final Route DIRECT = new Route(Proxy.NO_PROXY, null);

        @Override
        public String toString() {
            return proxy.toString();
        }
    }

    /** Closing it drops the connection, unless the body was read to its end. */
    interface Reply extends Closeable {
        int status();

        /** Empty if there is none. */
        String header(String name);

        /** Negative unless the server declared it. */
        long length();

        InputStream body();
    }

    /** Sends a GET, or with {@code content} a PUT. An interrupt ends it, and the reading of its reply. */
    Reply send(WebAddress url, List<UrlAccess.Header> headers, byte @Nullable [] content, Route route, Watch watch)
            throws IOException;

    /** Closes the connections that have been idle for this long. */
    void closeIdle(long nanos);
}
