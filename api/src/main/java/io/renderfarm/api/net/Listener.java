package io.renderfarm.api.net;

import io.renderfarm.api.wire.Address;
import io.renderfarm.api.wire.Peer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.rmi.NoSuchObjectException;
import java.rmi.Remote;
import java.rmi.RemoteException;
import java.rmi.registry.LocateRegistry;
import java.rmi.registry.Registry;
import java.rmi.server.RMIServerSocketFactory;
import java.rmi.server.UnicastRemoteObject;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A process's one port: an RMI registry, and the objects exported beside it. */
public final class Listener implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Listener.class);

    /** Longer than the 15 s after which a client closes an idle connection by itself. */
    private static final int IDLE_MILLIS = 30_000;

    private final Dialer dialer = Dialer.unpinned();
    private final ServerSocket socket;
    private final RMIServerSocketFactory sockets;
    private final Address address;
    private final Registry registry;

    /** Also keeps them from being collected while no peer holds a stub. */
    private final List<Remote> exported = new CopyOnWriteArrayList<>();

    private Listener(ServerSocket socket, Address address) throws RemoteException {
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
        InetAddress bind =
                settings.bind() == null ? InetAddress.getLoopbackAddress() : InetAddress.getByName(settings.bind());
        Tls tls = settings.tls();
        if (!bind.isLoopbackAddress() && tls == null && !settings.insecure()) {
            throw new IOException("listening on " + bind.getHostAddress() + " needs --tls DIR or --insecure");
        }
        ServerSocket socket = new ServerSocket(settings.port(), 512, bind) {
            @Override
            public Socket accept() throws IOException {
                Socket accepted = new TimedSocket(IDLE_MILLIS, closed -> {});
                implAccept(accepted);
                return tls == null ? accepted : tls.secure(accepted, false);
            }
        };
        String advertise = settings.advertise();
        int port = socket.getLocalPort();
        return new Listener(
                socket, advertise == null ? new Address(bind.getHostAddress(), port) : Address.parse(advertise, port));
    }

    /** The address that peers dial. */
    public Address address() {
        return address;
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
                LOG.debug("already unexported", e);
            }
        }
        TimedSocket.closeQuietly(socket);
    }
}
