package io.renderfarm.client.registry;

import io.renderfarm.api.internal.net.Connection;
import io.renderfarm.api.internal.net.Tls;
import io.renderfarm.api.internal.net.UnreachableException;
import io.renderfarm.api.wire.Address;
import io.renderfarm.api.wire.Directory;
import io.renderfarm.api.wire.Peer;
import io.renderfarm.api.wire.RemoteTracker;
import java.io.IOException;
import java.rmi.RemoteException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Calls a registry or a worker. It connects at the first call, and afresh after a failure or a {@link #close}. Every
 * exception's message is for users. One thread calls it.
 */
public final class Redial<T extends Peer> implements AutoCloseable {
    private static final Duration TIMEOUT = Duration.ofSeconds(4);

    private final String role;
    private final Address address;
    private final Dial<T> dial;
    private volatile @Nullable Connection<T> connection;

    public interface Question<T, R> {
        R put(T peer) throws RemoteException;
    }

    private interface Dial<T extends Peer> {
        Connection<T> open() throws UnreachableException;
    }

    private Redial(String role, Address address, Dial<T> dial) {
        this.role = role;
        this.address = address;
        this.dial = dial;
    }

    public static Redial<Directory> registry(Address address, @Nullable Tls tls) {
        return new Redial<>("registry", address, () -> Connection.toRegistry(address, tls, TIMEOUT));
    }

    public static Redial<RemoteTracker> worker(Address address, @Nullable Tls tls) {
        return new Redial<>("worker", address, () -> Connection.toWorker(address, tls, TIMEOUT));
    }

    public Address address() {
        return address;
    }

    /** Throws {@link UnreachableException} if it cannot connect, and another if the peer then stops answering. */
    public <R> R ask(Question<T, R> question) throws IOException {
        Connection<T> open = connection;
        if (open == null) {
            open = dial.open();
            connection = open;
        }
        try {
            return question.put(open.remote());
        } catch (RemoteException e) {
            close();
            throw new IOException("the " + role + " at " + address + " stopped answering", e);
        }
    }

    @Override
    public void close() {
        Connection<T> open = connection;
        connection = null;
        if (open != null) {
            open.close();
        }
    }
}
