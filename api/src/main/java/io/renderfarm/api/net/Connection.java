package io.renderfarm.api.net;

import io.renderfarm.api.wire.Address;
import io.renderfarm.api.wire.Directory;
import io.renderfarm.api.wire.Peer;
import io.renderfarm.api.wire.Protocol;
import io.renderfarm.api.wire.RemoteTracker;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.rmi.Remote;
import java.rmi.registry.LocateRegistry;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** The way to one registry or worker. Every call through it has a timeout and a filtered reply. */
public final class Connection<T extends Peer> implements AutoCloseable {
    private final Dialer dialer;
    private final T stub;
    private final T remote;

    private Connection(Dialer dialer, T stub, Class<T> type) {
        this.dialer = dialer;
        this.stub = stub;
        this.remote = type.cast(Proxy.newProxyInstance(
                type.getClassLoader(), new Class<?>[] {type}, (proxy, method, arguments) -> {
                    try {
                        return dialer.call(() -> method.invoke(stub, arguments));
                    } catch (InvocationTargetException e) {
                        throw e.getTargetException();
                    }
                }));
    }

    /** Connects to a registry; {@code timeout} bounds each wait for the peer, now and in later calls. */
    public static Connection<Directory> toRegistry(Address address, @Nullable Tls tls, Duration timeout)
            throws UnreachableException {
        return open(new Dialer(address, tls, timeout), address, "registry", Directory.NAME, Directory.class);
    }

    /** Connects to a worker; {@code timeout} bounds each wait for the peer, now and in later calls. */
    public static Connection<RemoteTracker> toWorker(Address address, @Nullable Tls tls, Duration timeout)
            throws UnreachableException {
        return open(new Dialer(address, tls, timeout), address, "worker", RemoteTracker.NAME, RemoteTracker.class);
    }

    private static <T extends Peer> Connection<T> open(
            Dialer dialer, Address address, String role, String name, Class<T> type) throws UnreachableException {
        WireFilter.guardReplies();
        String mismatch;
        try {
            T stub = type.cast(dialer.call(() -> LocateRegistry.getRegistry(address.host(), address.port(), dialer)
                    .lookup(name)));
            Connection<T> connection = new Connection<>(dialer, stub, type);
            if (connection.remote.protocol() == Protocol.VERSION) {
                return connection;
            }
            mismatch = connection.remote.release();
        } catch (Exception e) {
            dialer.close();
            Throwable root = e;
            while (root.getCause() != null) {
                root = root.getCause();
            }
            throw new UnreachableException("no " + role + " at " + address + ": " + root.getMessage(), false, e);
        }
        dialer.close();
        throw new UnreachableException(
                "the " + role + " at " + address + " runs renderfarm " + mismatch
                        + ", which cannot work with this one (" + Protocol.release()
                        + "); install the same release on both",
                true,
                null);
    }

    /** The peer, to call. */
    public T remote() {
        return remote;
    }

    /** The bare RMI stub, to bind in a registry. */
    public Remote stub() {
        return stub;
    }

    /** Fails every pending call and all later ones. */
    @Override
    public void close() {
        dialer.close();
    }
}
