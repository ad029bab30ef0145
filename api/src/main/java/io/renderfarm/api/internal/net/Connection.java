package io.renderfarm.api.internal.net;

import io.renderfarm.api.wire.Address;
import io.renderfarm.api.wire.Directory;
import io.renderfarm.api.wire.Peer;
import io.renderfarm.api.wire.Protocol;
import io.renderfarm.api.wire.RemoteTracker;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.rmi.NotBoundException;
import java.rmi.Remote;
import java.rmi.registry.LocateRegistry;
import java.rmi.registry.Registry;
import java.time.Duration;
import java.util.List;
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
                        return Call.make(dialer, false, () -> method.invoke(stub, arguments));
                    } catch (InvocationTargetException e) {
                        throw e.getTargetException();
                    }
                }));
    }

    /** Connects to a registry; {@code timeout} bounds each wait for the peer, now and in later calls. */
    public static Connection<Directory> toRegistry(Address address, @Nullable Tls tls, Duration timeout)
            throws UnreachableException {
        return open(address, tls, timeout, "registry", Directory.NAME, Directory.class);
    }

    /** Connects to a worker; {@code timeout} bounds each wait for the peer, now and in later calls. */
    public static Connection<RemoteTracker> toWorker(Address address, @Nullable Tls tls, Duration timeout)
            throws UnreachableException {
        return open(address, tls, timeout, "worker", RemoteTracker.NAME, RemoteTracker.class);
    }

    private static <T extends Peer> Connection<T> open(
            Address address, @Nullable Tls tls, Duration timeout, String role, String name, Class<T> type)
            throws UnreachableException {
        WireFilter.guardReplies();
        Dialer dialer = new Dialer(address, tls, timeout);
        Greeting greeting = new Greeting(role, address, tls != null);
        try {
            Peer peer = Call.make(dialer, true, () -> {
                // Not Naming.lookup: its URLs reject host names with underscores.
                Peer found = lookUp(LocateRegistry.getRegistry(address.host(), address.port(), dialer), name, greeting);
                if (found.protocol() != Protocol.VERSION) {
                    throw greeting.refusal(
                            "runs renderfarm " + found.release() + ", which cannot work with this one ("
                                    + Protocol.release() + "); install the same release on both",
                            null);
                }
                return found;
            });
            return new Connection<>(dialer, type.cast(peer), type);
        } catch (Exception e) {
            dialer.close();
            throw e instanceof UnreachableException explained ? explained : greeting.explain(e, dialer.firstByte());
        }
    }

    private static Peer lookUp(Registry registry, String name, Greeting greeting) throws IOException {
        try {
            return (Peer) registry.lookup(name);
        } catch (NotBoundException e) {
            List<String> names = List.of(registry.list());
            boolean wantsRegistry = name.equals(Directory.NAME);
            if (names.contains(wantsRegistry ? RemoteTracker.NAME : Directory.NAME)) {
                throw greeting.absence("that port is a " + (wantsRegistry ? "worker's" : "registry's"), e);
            }
            throw greeting.absence("it is still starting, or the port is another program's RMI registry", e);
        }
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
