package io.renderfarm.api.internal.net;

import io.renderfarm.api.wire.Address;
import java.io.IOException;
import java.net.DatagramSocket;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.net.UnknownHostException;
import java.util.Comparator;
import java.util.Optional;

/** This machine's network, as the system describes it. */
final class SystemNetwork implements ListenAddress.Network {
    @Override
    public InetAddress resolve(String host) throws UnknownHostException {
        return InetAddress.getAllByName(host)[0];
    }

    @Override
    public Optional<InetAddress> routeTo(Address peer) {
        // Connecting a datagram socket consults the routing table and sends nothing.
        try (DatagramSocket probe = new DatagramSocket((InetSocketAddress) null)) {
            InetAddress target = resolve(peer.host());
            if (target.isLoopbackAddress() || target.isAnyLocalAddress()) {
                return Optional.of(InetAddress.getLoopbackAddress());
            }
            probe.connect(new InetSocketAddress(target, peer.port()));
            return Optional.of(probe.getLocalAddress()).filter(local -> !local.isAnyLocalAddress());
        } catch (IOException e) {
            return Optional.empty();
        }
    }

    /** That of the oldest interface that is up, since bridges and tunnels are made later; IPv4 if there is any. */
    @Override
    public InetAddress primary() {
        try {
            return NetworkInterface.networkInterfaces()
                    .filter(SystemNetwork::isUp)
                    .sorted(Comparator.comparingInt(NetworkInterface::getIndex))
                    .flatMap(NetworkInterface::inetAddresses)
                    .filter(address -> !address.isLoopbackAddress() && !address.isLinkLocalAddress())
                    .min(Comparator.comparing(address -> !(address instanceof Inet4Address)))
                    .orElse(InetAddress.getLoopbackAddress());
        } catch (SocketException e) {
            return InetAddress.getLoopbackAddress();
        }
    }

    private static boolean isUp(NetworkInterface device) {
        try {
            return device.isUp();
        } catch (SocketException e) {
            return false;
        }
    }
}
