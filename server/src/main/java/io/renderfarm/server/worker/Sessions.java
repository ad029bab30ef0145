package io.renderfarm.server.worker;

import io.renderfarm.api.internal.text.Printable;
import io.renderfarm.api.wire.NoSessionException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The open sessions by name, under their clients' leases. */
final class Sessions {
    private static final Logger LOG = LoggerFactory.getLogger(Sessions.class);

    private final Map<String, Session> byName = new ConcurrentHashMap<>();
    private final Downloads downloads;
    private volatile boolean draining;

    Sessions(Downloads downloads) {
        this.downloads = downloads;
    }

    /** Opens a session. An earlier one of the same job ends: its client has given it up and runs its tasks elsewhere. */
    void open(String name, Session session) {
        byName.forEach((other, earlier) -> {
            if (earlier.job.equals(session.job) && !other.equals(name)) {
                close(other);
            }
        });
        if (byName.putIfAbsent(name, session) == null && draining) {
            session.drain();
        }
    }

    /** The session, with its lease renewed. */
    Session get(String name) throws NoSessionException {
        Session session = byName.get(name);
        if (session == null) {
            throw new NoSessionException(name);
        }
        session.renew();
        return session;
    }

    void close(String name) {
        Session session = byName.remove(name);
        if (session != null) {
            downloads.end(session);
        }
    }

    void closeAll() {
        byName.keySet().forEach(this::close);
    }

    void expire(long now) {
        byName.forEach((name, session) -> {
            if (session.expired(now)) {
                LOG.warn("job {}: its client has fallen silent, so its tasks are dropped", Printable.of(session.job));
                close(name);
            }
        });
    }

    void drain() {
        draining = true;
        byName.values().forEach(Session::drain);
        downloads.drain();
    }

    boolean draining() {
        return draining;
    }

    boolean isEmpty() {
        return byName.isEmpty();
    }
}
