package io.renderfarm.api.internal.net;

import io.renderfarm.api.wire.Address;
import io.renderfarm.api.wire.Peer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.rmi.NoSuchObjectException;
import java.rmi.Remote;
import java.rmi.RemoteException;
import java.rmi.registry.LocateRegistry;
import java.rmi.registry.Registry;
import java.rmi.server.RMIServerSocketFactory;
import java.rmi.server.UnicastRemoteObject;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A process's one port: an RMI registry, and the objects exported beside it. */
public final class Listener implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Listener.class);

    // RMI shares a port only among objects whose socket factories are equal, so every export is given these two.
    private final Dialer dialer = Dialer.unpinned();
    private final RMIServerSocketFactory sockets;

    private final GuardedServerSocket socket;
    private final Address address;
    private final Registry registry;

    /** Also keeps them from being collected while no peer holds a stub. */
    private final List<Remote> exported = new CopyOnWriteArrayList<>();

    private Listener(GuardedServerSocket socket, Address address) throws RemoteException {
        this.socket = socket;
        this.sockets = port -> socket;
        this.address = address;
        System.setProperty("java.rmi.server.hostname", address.host());
        // Only this process binds, by local calls, so the registry need accept no object from a peer.
        System.setProperty("sun.rmi.registry.registryFilter", "!*");
        this.registry = LocateRegistry.createRegistry(socket.getLocalPort(), dialer, sockets);
        exported.add(registry);
    }

    /**
     * Starts listening.
     *
     * @param registry the registry that a worker will join, whose route decides the default address; null for a registry
     * @throws IOException with a message for users
     */
    public static Listener open(ListenSettings settings, @Nullable Address registry) throws IOException {
        return open(settings, registry, GuardedServerSocket.Bounds.DEFAULT);
    }

    static Listener open(ListenSettings settings, @Nullable Address registry, GuardedServerSocket.Bounds bounds)
            throws IOException {
        // Before any call arrives, as it may be too late once one has been read.
        WireFilter.guardReplies();
        if (settings.port() < 0 || settings.port() > 65_535) {
            throw new IOException("--port must be from 0 to 65535");
        }
        ListenAddress chosen = ListenAddress.choose(settings, registry, new SystemNetwork());
        GuardedServerSocket socket;
        try {
            socket = GuardedServerSocket.open(chosen.bind(), settings.port(), settings.tls(), bounds);
        } catch (SocketException e) {
            throw new IOException(
                    "cannot listen on " + new Address(chosen.bind().getHostAddress(), settings.port()) + ": " + why(e),
                    e);
        }
        if (settings.tls() == null && !chosen.bind().isLoopbackAddress()) {
            LOG.warn("listening without TLS: anyone who reaches port {} can use the farm", socket.getLocalPort());
        }
        Address advertised = chosen.advertised();
        try {
            return new Listener(
                    socket,
                    advertised.port() != 0 ? advertised : new Address(advertised.host(), socket.getLocalPort()));
        } catch (RemoteException e) {
            socket.close();
            throw e;
        }
    }

    private static String why(SocketException failure) {
        String reason = String.valueOf(failure.getMessage()).toLowerCase(Locale.ROOT);
        if (reason.contains("in use")) {
            return "the port is in use; stop what listens there, or choose another with --port";
        }
        if (reason.contains("assign")) {
            return "this machine has no such address; --bind takes a local one, --advertise the one that others dial";
        }
        return reason.contains("denied") ? "permission denied; choose a --port of 1024 or more" : reason;
    }

    /** The address that peers dial. */
    public Address address() {
        return address;
    }

    /**
     * Whether the machine has lost the address that this listener was given by default, and would now be given another.
     * Ask only while the registry answers, as the choice follows the route to it.
     */
    public boolean hasMoved(ListenSettings settings, Address registry) {
        if (settings.advertise() != null) {
            return false;
        }
        try {
            SystemNetwork network = new SystemNetwork();
            InetAddress own = network.resolve(address.host());
            return !own.isLoopbackAddress()
                    && NetworkInterface.getByInetAddress(own) == null
                    && !ListenAddress.choose(settings, registry, network)
                            .advertised()
                            .host()
                            .equals(address.host());
        } catch (IOException e) {
            LOG.debug("cannot tell whether the address has changed", e);
            return false;
        }
    }

    /** The registry on this port, for local calls. */
    public Registry registry() {
        return registry;
    }

    /** Exports an object on this port, behind the serial filter, and binds it. */
    public void export(String name, Peer object) throws RemoteException {
        exported.add(object);
        registry.rebind(
                name,
                UnicastRemoteObject.exportObject(object, socket.getLocalPort(), dialer, sockets, WireFilter.CALLS));
    }

    @Override
    public void close() {
        for (Remote object : exported) {
            try {
                UnicastRemoteObject.unexportObject(object, true);
            } catch (NoSuchObjectException e) {
                LOG.trace("already unexported", e);
            }
        }
        GuardedSocket.closeQuietly(socket);
    }
}
