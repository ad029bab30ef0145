package io.renderfarm.server.worker.web;

import static io.renderfarm.server.worker.web.Site.endless;
import static io.renderfarm.server.worker.web.Site.raw;
import static io.renderfarm.server.worker.web.Site.reply;
import static io.renderfarm.server.worker.web.Site.status;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.renderfarm.api.Cause;
import io.renderfarm.api.wire.UrlAccess;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(60)
class WebTest {
    private static final byte[] BODY = "a picture".getBytes(UTF_8);
    private static final Site.Answer PICTURE = reply(200, BODY);
    private static final int MAX_BYTES = 1 << 20;

    @TempDir
    Path folder;

    private final Site site = new Site();
    private final Site other = new Site();
    private final Map<String, String> environment = new HashMap<>();
    private final AllowedUrls allowed = AllowedUrls.of(List.of(site.base + "/photos", other.base));
    private final Web web = new Web(allowed, MAX_BYTES, environment, new SkippingTicker());
    private final List<UrlAccess.Header> headers = new ArrayList<>();
    private Duration deadline = Duration.ofMinutes(10);
    private boolean signed;

    WebTest() throws IOException {}

    @AfterEach
    void stop() throws IOException {
        web.close();
        site.close();
        other.close();
    }

    private byte[] fetch(String url) throws Exception {
        Path file = folder.resolve("file");
        web.get(url, new Web.Terms(this, 0, new UrlAccess(headers, 4), deadline, signed), file, bytes -> {});
        return Files.readAllBytes(file);
    }

    private void assertFails(String url, Cause cause, String words) {
        assertThatThrownBy(() -> fetch(url))
                .hasMessageContaining(words)
                .hasMessageNotContaining("hush")
                .extracting("kind")
                .isEqualTo(cause);
    }

    private static byte[] gzip(byte[] content) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            out.write(content);
        }
        return packed.toByteArray();
    }

    @ParameterizedTest
    @ValueSource(ints = {408, 429, 502, 503})
    void asksAgainAfterAnAnswerThatMayPass(int status) throws Exception {
        assertThat(fetch(site.serve("/photos/a", status(status), PICTURE))).isEqualTo(BODY);
    }

    @Test
    void asksAgainForABodyThatWasCutShort() throws Exception {
        Site.Answer cut = client -> {
            raw("HTTP/1.1 200 OK\r\nContent-Length: 50\r\n\r\nlonger than a picture")
                    .to(client);
            client.close();
        };
        assertThat(fetch(site.serve("/photos/a", cut, PICTURE))).isEqualTo(BODY);
    }

    @Test
    void givesUpOnAServerThatKeepsFailing() {
        assertFails(site.serve("/photos/a", status(500)), Cause.BAD_INPUT, "answered 500, 4 times");
        assertThat(site.requests).hasSize(4);
    }

    @Test
    void doesNotRetryAMissingPictureOrWaitForHours() {
        assertFails(site.serve("/photos/a", status(404)), Cause.BAD_INPUT, "answered 404");
        assertFails(site.serve("/photos/b", status(429, "Retry-After: 7200")), Cause.BAD_INPUT, "asks to wait 7200 s");
        assertThat(site.requests).hasSize(2);
    }

    @Test
    void keepsAConnectionForTheNextPictureAndReplacesOneThatTheServerClosed() throws Exception {
        site.serve("/photos/b", reply(200, gzip(BODY), "Content-Encoding: gzip"));
        String url = site.serve("/photos/a", status(302, "Location: b"));
        fetch(url);
        fetch(url);
        assertThat(site.connections).hasSize(1);
        site.connections.get(0).close();
        assertThat(fetch(url)).isEqualTo(BODY);
        assertThat(site.requests).hasSize(6);
    }

    @Test
    void checksThePrefixAgainAtEachRedirectAndQuotesNoQuery() {
        String url = site.serve("/photos/out", status(307, "Location: /private/key?x=hush"));
        assertFails(url, Cause.UNSUPPORTED, "/private/key; start it with --allow-url");
        assertFails(site.serve("/photos/ftp", status(302, "Location: ftp://h/hush")), Cause.BAD_INPUT, "not an http");
        assertThat(site.targets()).containsExactly("/photos/out", "/photos/ftp");
    }

    @ParameterizedTest
    @CsvSource({
        "real one, /photos/real%20one",
        "?page=2, /photos/a?page=2",
        "../photos/b|c[1].jpg?q=[|], /photos/b%7Cc%5B1%5D.jpg?q=%5B%7C%5D",
        "/photos/größe/猫 100%.jpg#top, /photos/gr%C3%B6%C3%9Fe/%E7%8C%AB%20100%25.jpg"
    })
    void followsRedirectsAsBrowsersDo(String location, String target) throws Exception {
        site.serve(target, PICTURE);
        String bytes = new String(location.getBytes(UTF_8), ISO_8859_1);
        assertThat(fetch(site.serve("/photos/a", status(302, "Location: " + bytes))))
                .isEqualTo(BODY);
    }

    @Test
    void sendsASignedPathByteForByte() throws Exception {
        assertThat(fetch(other.serve("//a/./b//c%2Bd%2f?x=%2B+", PICTURE))).isEqualTo(BODY);
    }

    @Test
    void endsARedirectLoop() {
        assertFails(site.serve("/photos/a", status(301, "Location: a")), Cause.BAD_INPUT, "redirected more than");
    }

    @Test
    void sendsHeadersAndThePasswordOnlyToTheSourcesOrigin() throws Exception {
        headers.add(UrlAccess.Header.of("X-Key", "k"));
        headers.add(UrlAccess.Header.of("user-agent", "mine"));
        other.serve("/away", status(302, "Location: " + site.serve("/photos/back", PICTURE)));
        String url = site.serve("/photos/a", status(302, "Location: " + other.base + "/away"));
        fetch(url.replace("://", "://Aladdin:open%20sesame@"));

        // The example of RFC 7617.
        assertThat(site.requests)
                .hasSize(2)
                .allSatisfy(head -> assertThat(head)
                        .contains(
                                "X-Key: k\r\n",
                                "Authorization: Basic QWxhZGRpbjpvcGVuIHNlc2FtZQ==\r\n",
                                "user-agent: mine")
                        .doesNotContain("renderfarm", "Aladdin"));
        assertThat(other.requests.get(0)).doesNotContain("X-Key", "Authorization", "mine");
    }

    @Test
    void refusesAHeaderThatWouldEndItsLine() {
        headers.add(new UrlAccess.Header("A", "hush\r\nB: c"));
        assertFails(site.serve("/photos/a", PICTURE), Cause.BAD_INPUT, "printable ASCII");
        assertThat(site.requests).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "/photos-private/a",
                "/photos/../a",
                "/photos/%2e%2e/a",
                "/photos/..%2Fa",
                "/photos/..%5Ca",
                "/photos/..\\a",
                "/photos/..;/a",
                "@127.0.0.1/photos/a"
            })
    void refusesWhatOnlyLooksLikeThePrefix(String rest) {
        assertThatThrownBy(() -> allowed.check(site.base + rest)).hasMessageContaining("--allow-url");
    }

    @Test
    void refusesAPortThatOnlyStartsAsThePrefixsDoes() {
        assertThatThrownBy(() -> AllowedUrls.of(List.of("http://127.0.0.1:808")).check("http://127.0.0.1:8080/a"))
                .hasMessageContaining("--allow-url");
    }

    @Test
    void unpacksGzipAndCapsWhatComesOutOfIt() throws Exception {
        String header = "Content-Encoding: gzip";
        byte[] packed = gzip(BODY);
        Site.Answer half = reply(200, Arrays.copyOf(packed, 14), header);
        assertThat(fetch(site.serve("/photos/a", half, reply(200, packed, header))))
                .isEqualTo(BODY);
        assertThat(fetch(site.serve("/photos/b", reply(200, BODY, header)))).isEqualTo(BODY);
        assertThat(fetch(site.serve("/photos/c", reply(200, packed)))).isEqualTo(packed);
        String bomb = site.serve("/photos/d", reply(200, gzip(new byte[MAX_BYTES + 1]), header));
        assertFails(bomb, Cause.TOO_LARGE, "--max-bytes");
    }

    @Test
    void stopsAtTheSizeCapWhetherOrNotALengthWasDeclared() {
        String chunk = "40000\r\n" + "x".repeat(0x40000) + "\r\n";
        site.serve("/photos/a", endless("HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n", chunk));
        site.serve("/photos/b", raw("HTTP/1.1 200 OK\r\nContent-Length: 99999999999\r\n\r\n"));
        assertFails(site.base + "/photos/a", Cause.TOO_LARGE, "--max-bytes");
        assertFails(site.base + "/photos/b", Cause.TOO_LARGE, "--max-bytes");
    }

    @ParameterizedTest
    @CsvSource({
        "'', 0, timed out with no answer",
        "HTTP/1.1 200 OK|X-Slow:, 1, timed out with no answer",
        "HTTP/1.1 200 OK|Content-Length: 9999||, 1, under 1 kB a second",
        "HTTP/1.1 200 OK|Content-Length: 999999||, 600, would outlast --deadline",
        "HTTP/1.1 200 OK||, 600, declares no length",
        "HTTP/1.1 200 OK|Content-Type: multipart/x-mixed-replace||, 1, never ends"
    })
    void dropsAReplyThatTricklesOrNeverEnds(String start, int bytes, String words) {
        deadline = Duration.ofSeconds(2);
        assertFails(
                site.serve("/photos/a", endless(start.replace("|", "\r\n"), "x".repeat(bytes))),
                Cause.BAD_INPUT,
                words);
    }

    @Test
    void namesABucketsErrorAndTellsAnExpiredSignatureApart() {
        signed = true;
        String error = "<Error><Code>AccessDenied</Code><Message>%s</Message><Signature>hush</Signature></Error>";
        site.serve(
                "/photos/a", reply(403, error.formatted("Request has expired").getBytes(UTF_8)));
        site.serve("/photos/b", reply(403, error.formatted("Access Denied").getBytes(UTF_8)));
        assertFails(site.base + "/photos/a", Cause.WORKER_FAULT, "the signature has expired");
        assertFails(site.base + "/photos/b", Cause.BAD_INPUT, "the server answered 403 (AccessDenied)");
    }

    @Test
    void uploadsAgainAfterA503() throws Exception {
        CompletableFuture<byte[]> stored = new CompletableFuture<>();
        Site.Answer busy = client -> {
            client.getInputStream().readNBytes(BODY.length);
            status(503).to(client);
        };
        String url = site.serve("/photos/a", busy, client -> {
            stored.complete(client.getInputStream().readNBytes(BODY.length));
            status(200, "ETag: \"e\"").to(client);
        });
        assertThat(web.put(allowed, url, Map.of("Content-Type", "image/png"), BODY))
                .isEqualTo("\"e\"");
        assertThat(stored.get()).isEqualTo(BODY);
        assertThat(site.requests.get(1)).startsWith("PUT ").contains("Content-Type: image/png", "Content-Length: 9");
    }

    @Test
    void goesThroughTheProxyWithItsPasswordUnlessTheHostIsExempt() throws Exception {
        String url = site.serve("/photos/a", reply(200, new byte[1]));
        other.serve(url, PICTURE);
        environment.put("http_proxy", other.base.replace("http://", "Aladdin:open sesame@"));
        assertThat(fetch(url)).isEqualTo(BODY);
        assertThat(other.requests.get(0)).contains("Proxy-Authorization: Basic QWxhZGRpbjpvcGVuIHNlc2FtZQ==");

        environment.put("NO_PROXY", "example.com, 127.0.0.0/8");
        assertThat(fetch(url)).hasSize(1);
        assertThat(site.requests).singleElement().asString().doesNotContain("Proxy");
    }

    @Test
    void anAnswerThatIsNotHttpIsNotQuoted() {
        Site.Answer echo = client -> {
            raw("HTTP/1.1 hush\r\n\r\n").to(client);
            client.close();
        };
        assertFails(site.serve("/photos/a", echo), Cause.WORKER_FAULT, "cannot fetch it");
    }
}
