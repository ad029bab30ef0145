package io.renderfarm.api.internal.text;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WebAddressTest {
    /** The cases are those of RFC 3986, section 5.4, less their fragments. */
    @ParameterizedTest
    @CsvSource({
        "g, /b/c/g",
        "./g, /b/c/g",
        "g/, /b/c/g/",
        "/g, /g",
        "?y, /b/c/d;p?y",
        "g?y#s, /b/c/g?y",
        "#s, /b/c/d;p?q",
        ";x, /b/c/;x",
        "'', /b/c/d;p?q",
        "., /b/c/",
        ".., /b/",
        "../.., /",
        "../../../../g, /g",
        "/../g, /g",
        "..g, /b/c/..g",
        "./g/., /b/c/g/",
        "g;x=1/../y, /b/c/y",
        "g?y/../x, /b/c/g?y/../x"
    })
    void resolvesAsTheStandardDoes(String reference, String target) {
        WebAddress url = WebAddress.parse("http://a/b/c/d;p?q")
                .flatMap(base -> base.resolve(reference))
                .orElseThrow();
        assertThat(url + url.query()).isEqualTo("http://a" + target);
    }

    @ParameterizedTest
    @CsvSource({
        "HTTP://Example.COM:80/a, http://example.com",
        "https://u:p@ss@my_host:443?q, https://my_host",
        "https://[::1]:80/, https://[::1]:80",
        "http://bücher.example:8/, http://xn--bcher-kva.example:8"
    })
    void givesOneOriginForEachWayToWriteIt(String text, String origin) {
        assertThat(WebAddress.parse(text).map(WebAddress::origin)).contains(origin);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "ftp://h/a",
                "http:///a",
                "http:a",
                "//h/a",
                "http://h:65536/",
                "http://u:p/w@h/",
                "http://h\r\nx/"
            })
    void refusesWhatNamesNoWebServer(String text) {
        assertThat(WebAddress.parse(text)).isEmpty();
    }
}
