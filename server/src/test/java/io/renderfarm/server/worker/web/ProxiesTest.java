package io.renderfarm.server.worker.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.renderfarm.api.internal.text.WebAddress;
import io.renderfarm.api.wire.RenderException;
import java.net.InetSocketAddress;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Nothing here is dialled or looked up. */
class ProxiesTest {
    private static String proxy(String url, Map<String, String> environment) throws RenderException {
        Transport.Route route =
                new Proxies(environment).route(WebAddress.parse(url).orElseThrow());
        return route.proxy().address() instanceof InetSocketAddress at
                ? at.getHostString() + ":" + at.getPort()
                : "none";
    }

    @Test
    void eachSchemeHasItsVariableAndLowerCaseWins() throws RenderException {
        Map<String, String> both = Map.of("http_proxy", "a:1", "HTTP_PROXY", "b:2", "HTTPS_PROXY", "http://c:3/");
        assertThat(proxy("http://h/", both)).isEqualTo("a:1");
        assertThat(proxy("https://h/", both)).isEqualTo("c:3");
        assertThat(proxy("https://my_h/", Map.of("http_proxy", "a:1", "https_proxy", "")))
                .isEqualTo("none");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            * | 10.0.0.1 | none
            a.test, Example.test | img.example.test | none
            .example.test | example.test | none
            *.example.test | img.example.test. | none
            example.test | badexample.test | p:1
            example.test:8080 | example.test:8080 | none
            example.test:8080 | example.test | p:1
            10.0.0.0/9 | 10.127.0.1 | none
            10.0.0.0/9 | 10.128.0.1 | p:1
            0.1,999.0.0.1,10.0.0.0/x | 10.0.0.1 | p:1
            ::1 | [0:0::1]:8 | none
            fd00::/8 | [fd12::5] | none
            , | example.test | p:1
            """)
    void noProxyTakesNamesPortsAndRanges(String exempt, String host, String expected) throws RenderException {
        assertThat(proxy("http://" + host + "/", Map.of("http_proxy", "p:1", "no_proxy", exempt)))
                .isEqualTo(expected);
    }

    @Test
    void aProxyOfAnotherKindIsRefusedWithoutItsPassword() {
        assertThatThrownBy(() -> proxy("http://h/", Map.of("http_proxy", "socks5://u:hush@p:1")))
                .hasMessageContaining("http_proxy must name an HTTP proxy")
                .hasMessageNotContaining("hush");
    }
}
