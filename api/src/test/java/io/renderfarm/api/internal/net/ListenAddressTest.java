package io.renderfarm.api.internal.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.renderfarm.api.wire.Address;
import java.io.IOException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** On an imagined machine called mars, at 192.0.2.5 and 198.51.100.5. No socket is opened. */
class ListenAddressTest {
    private static final class Mars implements ListenAddress.Network {
        @Override
        public InetAddress resolve(String host) throws UnknownHostException {
            if (!host.matches("[\\d.]+")) {
                throw new UnknownHostException(host);
            }
            return literal(host);
        }

        @Override
        public Optional<InetAddress> routeTo(Address peer) {
            return switch (peer.host()) {
                case "localhost", "127.0.0.1", "mars" -> Optional.of(literal("127.0.0.1"));
                case "venus" -> Optional.of(literal("198.51.100.5"));
                default -> Optional.empty();
            };
        }

        @Override
        public InetAddress primary() {
            return literal("192.0.2.5");
        }

        private static InetAddress literal(String address) {
            try {
                return InetAddress.getAllByName(address)[0];
            } catch (UnknownHostException e) {
                throw new AssertionError(e);
            }
        }
    }

    private static ListenAddress choose(String registry, String bind, String advertise, boolean insecure)
            throws IOException {
        return ListenAddress.choose(
                new ListenSettings(bind, 0, advertise, null, insecure),
                registry == null ? null : new Address(registry, 1099),
                new Mars());
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            # registry, --bind,  --advertise, --insecure, listens on,   advertises
            ,           ,        ,            false,      127.0.0.1,    127.0.0.1:0
            ,           0.0.0.0, ,            true,       all,          192.0.2.5:0
            ,           0.0.0.0, mars:7000,   true,       all,          mars:7000
            localhost,  ,        ,            false,      127.0.0.1,    127.0.0.1:0
            localhost,  ,        ,            true,       127.0.0.1,    127.0.0.1:0
            localhost,  ,        tunnel:7000, false,      127.0.0.1,    tunnel:7000
            localhost,  ,        mars,        true,       all,          mars:0
            localhost,  0.0.0.0, ,            true,       all,          192.0.2.5:0
            mars,       ,        ,            false,      127.0.0.1,    127.0.0.1:0
            mars,       ,        ,            true,       all,          mars:0
            venus,      ,        ,            true,       198.51.100.5, 198.51.100.5:0
            venus,      0.0.0.0, ,            true,       all,          198.51.100.5:0
            venus,      ,        gateway:7000, true,      all,          gateway:7000
            venus,      127.0.0.1, tunnel,    false,      127.0.0.1,    tunnel:0
            not-yet,    ,        ,            true,       all,          192.0.2.5:0
            not-yet,    ,        ,            false,      127.0.0.1,    127.0.0.1:0
            """)
    void theDefaultsFollowTheRouteToTheRegistry(
            String registry, String bind, String advertise, boolean insecure, String listens, String advertises)
            throws IOException {
        ListenAddress placement = choose(registry, bind, advertise, insecure);

        assertThat(
                        placement.bind().isAnyLocalAddress()
                                ? "all"
                                : placement.bind().getHostAddress())
                .isEqualTo(listens);
        assertThat(placement.advertised()).hasToString(advertises);
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            ,      0.0.0.0,        ,        needs --tls DIR
            ,      192.0.2.5,      ,        needs --tls DIR
            venus, ,               ,        needs --tls DIR
            venus, ,               gateway, needs --tls DIR
            ,      127.0.0.1:7000, ,        the port goes in --port
            ,      ,               0.0.0.0, nobody can dial
            ,      ,               a b,     --advertise: 'a b' is not an address
            """)
    void whatWouldBeUnsafeOrUselessIsRefused(String registry, String bind, String advertise, String message) {
        assertThatThrownBy(() -> choose(registry, bind, advertise, false))
                .isInstanceOf(IOException.class)
                .hasMessageContaining(message);
    }
}
