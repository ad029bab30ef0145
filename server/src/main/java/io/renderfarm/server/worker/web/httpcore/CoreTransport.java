package io.renderfarm.server.worker.web.httpcore;

import io.renderfarm.api.internal.text.WebAddress;
import io.renderfarm.api.wire.UrlAccess;
import io.renderfarm.server.worker.web.Transport;
import io.renderfarm.server.worker.web.Watch;
import java.io.IOException;
import java.io.InputStream;
import java.net.Proxy;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import org.apache.hc.core5.http.ClassicHttpRequest;
import org.apache.hc.core5.http.ClassicHttpResponse;
import org.apache.hc.core5.http.Header;
import org.apache.hc.core5.http.HttpEntity;
import org.apache.hc.core5.http.impl.DefaultConnectionReuseStrategy;
import org.apache.hc.core5.http.io.entity.EntityTemplate;
import org.apache.hc.core5.http.message.BasicClassicHttpRequest;
import org.apache.hc.core5.http.protocol.HttpCoreContext;
import org.jspecify.annotations.Nullable;

/** Keeps connections open between requests. */
final class CoreTransport implements Transport {
    private static final int MOST_IDLE = 256;
    private static final int WRITE_BYTES = 1 << 14;

    private record Idle(String origin, Route route, CoreConnection connection, long sinceNanos) {}

    /** The longest idle comes first. */
    private final Deque<Idle> idle = new ArrayDeque<>();

    @Override
    public Reply send(
            WebAddress url, List<UrlAccess.Header> headers, byte @Nullable [] content, Route route, Watch watch)
            throws IOException {
        boolean forwarded = route.proxy().type() == Proxy.Type.HTTP && !url.secure();
        ClassicHttpRequest request = new BasicClassicHttpRequest(
                content == null ? "GET" : "PUT",
                null,
                null,
                (forwarded ? url.origin() : "") + url.path() + url.query());
        headers.forEach(header -> request.addHeader(header.name(), header.value()));
        if (forwarded && route.authorization() != null) {
            request.addHeader("Proxy-Authorization", route.authorization());
        }
        if (content != null) {
            request.addHeader("Content-Length", content.length);
            request.setEntity(new EntityTemplate(content.length, null, null, out -> {
                for (int done = 0; done < content.length; done += Math.min(WRITE_BYTES, content.length - done)) {
                    out.write(content, done, Math.min(WRITE_BYTES, content.length - done));
                    watch.moved(Math.min(WRITE_BYTES, content.length - done));
                }
            }));
        }
        CoreConnection kept = take(url.origin(), route);
        if (kept != null) {
            try {
                return new CoreReply(url, route, kept, kept.exchange(request, watch), watch);
            } catch (IOException e) {
                // Servers close idle connections without a word, so only a new one's failure counts.
                if (Thread.currentThread().isInterrupted()) {
                    throw e;
                }
            }
        }
        CoreConnection fresh = CoreConnection.open(url, route, watch);
        return new CoreReply(url, route, fresh, fresh.exchange(request, watch), watch);
    }

    private synchronized @Nullable CoreConnection take(String origin, Route route) {
        for (Iterator<Idle> newestFirst = idle.descendingIterator(); newestFirst.hasNext(); ) {
            Idle each = newestFirst.next();
            if (each.origin().equals(origin) && each.route().equals(route)) {
                newestFirst.remove();
                return each.connection();
            }
        }
        return null;
    }

    private synchronized void keep(Idle connection) {
        idle.addLast(connection);
        if (idle.size() > MOST_IDLE) {
            idle.removeFirst().connection().close();
        }
    }

    @Override
    public synchronized void closeIdle(long nanos) {
        while (!idle.isEmpty() && System.nanoTime() - idle.getFirst().sinceNanos() >= nanos) {
            idle.removeFirst().connection().close();
        }
    }

    /** Closing its body does not read to the end, as closing HttpCore's would: that end may never come. */
    private final class CoreReply implements Reply {
        private final WebAddress url;
        private final Route route;
        private final CoreConnection connection;
        private final ClassicHttpResponse response;
        private final @Nullable HttpEntity entity;
        private final Watch watch;
        private boolean ended;

        CoreReply(WebAddress url, Route route, CoreConnection connection, ClassicHttpResponse response, Watch watch) {
            this.url = url;
            this.route = route;
            this.connection = connection;
            this.response = response;
            this.watch = watch;
            entity = response.getEntity();
        }

        @Override
        public int status() {
            return response.getCode();
        }

        @Override
        public String header(String name) {
            Header header = response.getFirstHeader(name);
            return header == null || header.getValue() == null ? "" : header.getValue();
        }

        @Override
        public long length() {
            return entity == null ? 0 : entity.getContentLength();
        }

        @Override
        public InputStream body() {
            return new InputStream() {
                @Override
                public int read() throws IOException {
                    byte[] one = new byte[1];
                    return readNBytes(one, 0, 1) == 0 ? -1 : one[0] & 0xff;
                }

                @Override
                public int read(byte[] into, int offset, int length) throws IOException {
                    int count = entity == null ? -1 : entity.getContent().read(into, offset, length);
                    ended = count < 0;
                    watch.moved(Math.max(0, count));
                    return count;
                }
            };
        }

        @Override
        public void close() throws IOException {
            watch.on(null);
            if (ended
                    && connection.isSound()
                    && DefaultConnectionReuseStrategy.INSTANCE.keepAlive(null, response, HttpCoreContext.create())) {
                keep(new Idle(url.origin(), route, connection, System.nanoTime()));
            } else {
                connection.close();
            }
        }
    }
}
