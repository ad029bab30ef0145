package io.renderfarm.api.internal.net;

import io.renderfarm.api.wire.Address;
import java.io.IOException;
import java.io.Serializable;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.rmi.server.RMIClientSocketFactory;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Opens the sockets of one {@link Connection}. Every stub carries an empty one, which on arrival becomes the dialer
 * that fetched the stub. So a stub is always reached at the address that worked for its lookup, whatever address its
 * exporter believed in, and credentials never travel.
 */
final class Dialer implements RMIClientSocketFactory, Serializable {
    private static final long serialVersionUID = 1;
    private static final int CONNECT_MILLIS = 4_000;

    static {
        // RMI keeps a thread for each dialer until it has returned the stub's lease or has failed to five times, by
        // default three minutes apart. A closed dialer always fails, and a dashboard closes thousands in that time.
        System.getProperties().putIfAbsent("sun.rmi.dgc.cleanInterval", "500");
    }

    private final transient @Nullable Address address;
    private final transient @Nullable Tls tls;
    private final transient int timeoutMillis;
    private final transient Set<GuardedSocket> open = ConcurrentHashMap.newKeySet();
    private transient volatile @Nullable GuardedSocket latest;
    private transient volatile boolean closed;

    Dialer(@Nullable Address address, @Nullable Tls tls, Duration timeout) {
        this.address = address;
        this.tls = tls;
        this.timeoutMillis = (int) Math.max(1, Math.min(timeout.toMillis(), Integer.MAX_VALUE));
    }

    /** One that dials what the stub says, for a program that looks a worker up by plain RMI. */
    static Dialer unpinned() {
        return new Dialer(null, null, Duration.ofMinutes(1));
    }

    @Override
    public Socket createSocket(String host, int port) throws IOException {
        Call.failIfTimedOut();
        failIfClosed();
        Address to = address != null ? address : new Address(host, port);
        InetAddress[] candidates = InetAddress.getAllByName(to.host());
        for (int i = 0; ; i++) {
            try {
                return dial(new InetSocketAddress(candidates[i], to.port()));
            } catch (SocketException e) {
                if (i == candidates.length - 1) {
                    throw e;
                }
            }
        }
    }

    private Socket dial(InetSocketAddress to) throws IOException {
        GuardedSocket socket = new GuardedSocket(timeoutMillis, open::remove);
        open.add(socket);
        latest = socket;
        try {
            failIfClosed();
            connect(socket, to);
            socket.guard();
            return tls == null ? socket : tls.secure(socket, true);
        } catch (IOException e) {
            socket.abort();
            throw e;
        }
    }

    private void connect(Socket socket, InetSocketAddress to) throws IOException {
        try {
            socket.connect(to, Math.min(CONNECT_MILLIS, timeoutMillis));
        } catch (SocketTimeoutException e) {
            throw new ConnectException(
                    "connecting timed out; the host is down, or a firewall drops port " + to.getPort());
        }
    }

    private void failIfClosed() throws SocketException {
        if (closed) {
            throw new SocketException("the connection was closed");
        }
    }

    /** The first byte that came over the newest socket, or -1. */
    int firstByte() {
        GuardedSocket socket = latest;
        return socket == null ? -1 : socket.firstByte();
    }

    /** Fails every pending call and all later ones. */
    void close() {
        closed = true;
        open.forEach(GuardedSocket::abort);
    }

    private Object readResolve() {
        Call call = Call.current();
        return call != null ? call.dialer() : unpinned();
    }
}
