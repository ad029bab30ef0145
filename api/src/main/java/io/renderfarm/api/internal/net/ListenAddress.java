package io.renderfarm.api.internal.net;

import io.renderfarm.api.wire.Address;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The address that a process listens on, and the one that it gives to others. The host's own name decides neither: it
 * often resolves to 127.0.1.1, or to an address inside a container.
 *
 * @param advertised port 0 stands for the port that is listened on
 */
record ListenAddress(InetAddress bind, Address advertised) {
    private static final InetAddress EVERYWHERE = new InetSocketAddress(0).getAddress();

    /** What choosing needs to know of the machine's network. */
    interface Network {
        InetAddress resolve(String host) throws UnknownHostException;

        /** The local address from which a peer is reached; empty if its name is unknown or there is no route. */
        Optional<InetAddress> routeTo(Address peer);

        /** The address that other machines most likely reach this one at. */
        InetAddress primary();
    }

    /** Fills in what the settings leave open; {@code registry} is the one that a worker will join. */
    static ListenAddress choose(ListenSettings settings, @Nullable Address registry, Network network)
            throws IOException {
        Address advertise = advertise(settings.advertise());
        Optional<InetAddress> route = registry == null ? Optional.empty() : network.routeTo(registry);
        boolean mayBeOpen = settings.tls() != null || settings.insecure();
        boolean remoteRegistry = route.isPresent() && !route.get().isLoopbackAddress();

        InetAddress bind;
        if (settings.bind() != null) {
            bind = resolve(settings.bind(), network);
        } else if (remoteRegistry && advertise == null) {
            bind = route.get();
        } else if (remoteRegistry || (mayBeOpen && (namesOutside(registry) || namesOutside(advertise)))) {
            bind = EVERYWHERE;
        } else {
            bind = route.orElse(InetAddress.getLoopbackAddress());
        }
        if (!bind.isLoopbackAddress() && !mayBeOpen) {
            String need = settings.bind() != null
                    ? "listening on " + settings.bind()
                    : "joining the registry at " + registry + " means listening beyond loopback, which";
            throw new IOException(
                    need
                            + " needs --tls DIR (make one with 'renderfarm certs DIR'), or --insecure on a network that you trust");
        }

        if (advertise != null) {
            return new ListenAddress(bind, advertise);
        }
        String host;
        if (!bind.isAnyLocalAddress()) {
            host = bind.getHostAddress();
        } else if (remoteRegistry) {
            host = route.get().getHostAddress();
        } else if (registry != null && route.isPresent() && namesOutside(registry)) {
            // The registry is on this machine, under a name that others resolve to its real address.
            host = registry.host();
        } else {
            host = network.primary().getHostAddress();
        }
        return new ListenAddress(bind, new Address(host, 0));
    }

    private static boolean namesOutside(@Nullable Address address) {
        return address != null && !address.isLoopback();
    }

    private static @Nullable Address advertise(@Nullable String text) throws IOException {
        try {
            Address address = text == null ? null : Address.parse(text, 0);
            if (address != null && address.host().matches("[0.:]+")) {
                throw new IOException(
                        "--advertise: nobody can dial " + address.host() + "; name this machine as others know it");
            }
            return address;
        } catch (IllegalArgumentException e) {
            throw new IOException("--advertise: " + e.getMessage(), e);
        }
    }

    private static InetAddress resolve(String host, Network network) throws IOException {
        try {
            return network.resolve(host);
        } catch (UnknownHostException e) {
            throw new IOException(
                    "--bind: '" + host + "' is not an address or a known host name; the port goes in --port", e);
        }
    }
}
