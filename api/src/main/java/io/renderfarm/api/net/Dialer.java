package io.renderfarm.api.net;

import io.renderfarm.api.wire.Address;
import java.io.IOException;
import java.io.Serializable;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketException;
import java.rmi.server.RMIClientSocketFactory;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.Callable;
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
    private static final ThreadLocal<@Nullable Dialer> CALLING = new ThreadLocal<>();

    private final transient @Nullable Address address;
    private final transient @Nullable Tls tls;
    private final transient int timeoutMillis;
    private final transient Set<Socket> open = ConcurrentHashMap.newKeySet();
    private transient volatile boolean closed;

    Dialer(@Nullable Address address, @Nullable Tls tls, Duration timeout) {
        this.address = address;
        this.tls = tls;
        this.timeoutMillis = Math.toIntExact(timeout.toMillis());
    }

    /** One that dials what the stub says, for a program that looks a worker up by plain RMI. */
    static Dialer unpinned() {
        return new Dialer(null, null, Duration.ofMinutes(1));
    }

    static boolean inCall() {
        return CALLING.get() != null;
    }

    /** Makes a remote call whose reply is filtered, and whose stubs are tied to this dialer. */
    <T> T call(Callable<T> call) throws Exception {
        CALLING.set(this);
        try {
            return call.call();
        } finally {
            CALLING.remove();
        }
    }

    @Override
    public Socket createSocket(String host, int port) throws IOException {
        Socket socket = new TimedSocket(timeoutMillis, open::remove);
        open.add(socket);
        try {
            if (closed) {
                throw new SocketException("the connection was closed");
            }
            Address to = address != null ? address : new Address(host, port);
            socket.connect(new InetSocketAddress(to.host(), to.port()), Math.min(CONNECT_MILLIS, timeoutMillis));
            socket.setSoTimeout(timeoutMillis);
            return tls == null ? socket : tls.secure(socket, true);
        } catch (IOException e) {
            socket.close();
            throw e;
        }
    }

    /** Fails every pending call, also one that is stuck in a write, which no timeout covers. */
    void close() {
        closed = true;
        open.forEach(TimedSocket::closeQuietly);
    }

    private Object readResolve() {
        Dialer calling = CALLING.get();
        return calling != null ? calling : unpinned();
    }
}
