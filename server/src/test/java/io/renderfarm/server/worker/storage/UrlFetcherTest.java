package io.renderfarm.server.worker.storage;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import io.renderfarm.api.Cause;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class UrlFetcherTest {
    private static final byte[] BODY = "a picture".getBytes(UTF_8);

    @TempDir
    Path folder;

    private final List<Long> sleeps = new ArrayList<>();
    private final List<String> requests = new CopyOnWriteArrayList<>();
    private HttpServer server;
    private String base;

    @BeforeEach
    void start() throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.start();
        base = "http://127.0.0.1:" + server.getAddress().getPort();
    }

    @AfterEach
    void stop() {
        server.stop(0);
    }

    /** Answers with each handler in turn, and from then on with the last. */
    private void serve(String path, HttpHandler... answers) {
        AtomicInteger turn = new AtomicInteger();
        server.createContext(path, exchange -> {
            requests.add(exchange.getRequestURI().toString());
            answers[Math.min(turn.getAndIncrement(), answers.length - 1)].handle(exchange);
        });
    }

    private static HttpHandler answer(int status, String... header) {
        return exchange -> {
            if (header.length > 0) {
                exchange.getResponseHeaders().add(header[0], header[1]);
            }
            exchange.sendResponseHeaders(status, BODY.length);
            exchange.getResponseBody().write(BODY);
            exchange.close();
        };
    }

    private byte[] fetch(String path, Duration timeout) throws Exception {
        new UrlFetcher(AllowedUrls.of(List.of(base + "/photos")), 100, timeout, sleeps::add)
                .fetch(base + path, folder.resolve("file"));
        return Files.readAllBytes(folder.resolve("file"));
    }

    private void assertFails(String path, Cause cause, String words) {
        assertThatThrownBy(() -> fetch(path, Duration.ofMinutes(1)))
                .hasMessageContaining(words)
                .extracting("kind")
                .isEqualTo(cause);
    }

    @Test
    void retriesABusyServerAfterTheTimeThatItAsksFor() throws Exception {
        String inAMinute = DateTimeFormatter.RFC_1123_DATE_TIME.format(
                ZonedDateTime.now(ZoneOffset.UTC).plusSeconds(100));
        serve(
                "/photos/a",
                answer(429, "Retry-After", "7"),
                answer(503),
                answer(503, "Retry-After", inAMinute),
                answer(200));
        assertThat(fetch("/photos/a", Duration.ofMinutes(1))).isEqualTo(BODY);
        assertThat(sleeps).hasSize(3).startsWith(7_000L, 500L);
        assertThat(sleeps.get(2)).isBetween(40_000L, 100_000L);
    }

    @Test
    void givesUpOnAServerThatKeepsFailing() {
        serve("/photos/a", answer(500));
        assertFails("/photos/a", Cause.BAD_INPUT, "answered 500");
        assertThat(requests).hasSize(UrlFetcher.TRIES);
    }

    @Test
    void doesNotRetryAMissingPictureOrWaitForHours() {
        serve("/photos/a", answer(404));
        serve("/photos/b", answer(429, "Retry-After", "7200"));
        assertFails("/photos/a", Cause.BAD_INPUT, "answered 404");
        assertFails("/photos/b", Cause.BAD_INPUT, "asks to wait 7200 s");
        assertThat(sleeps).isEmpty();
    }

    @Test
    void checksThePrefixAgainAtEachRedirect() throws Exception {
        serve("/photos/in", answer(302, "Location", "real one"));
        serve("/photos/real", answer(200));
        serve("/photos/out", answer(307, "Location", "/private/key"));
        serve("/private", answer(200));
        assertThat(fetch("/photos/in", Duration.ofMinutes(1))).isEqualTo(BODY);
        assertFails("/photos/out", Cause.UNSUPPORTED, "--allow-url");
        assertThat(requests).noneMatch(request -> request.contains("private"));
    }

    @Test
    void endsARedirectLoop() {
        serve("/photos/a", answer(301, "Location", "a"));
        assertFails("/photos/a", Cause.BAD_INPUT, "redirected more than");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "/photos-private/a",
                "/photos/../a",
                "/photos/%2e%2e/a",
                "/photos/..%2Fa",
                "/photos/..%5Ca",
                "/photos/..;/a",
                "0/photos/a",
                "@127.0.0.1/photos/a"
            })
    void refusesWhatOnlyLooksLikeThePrefix(String rest) {
        assertThatThrownBy(() -> AllowedUrls.of(List.of(base + "/photos")).check(base + rest))
                .hasMessageContaining("--allow-url");
    }

    @Test
    void stopsAtTheSizeCapThoughNoLengthWasDeclared() {
        serve("/photos/a", exchange -> {
            exchange.sendResponseHeaders(200, 0);
            exchange.getResponseBody().write(new byte[101]);
            exchange.close();
        });
        assertFails("/photos/a", Cause.TOO_LARGE, "--max-bytes");
    }

    @Test
    void aServerThatNeverAnswersTimesOut() {
        serve("/photos/a", exchange -> {});
        assertThatThrownBy(() -> fetch("/photos/a", Duration.ofMillis(50))).hasMessageContaining("timed out");
    }
}
