package io.renderfarm.server.worker.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.renderfarm.api.internal.Threads;
import io.renderfarm.api.wire.UrlAccess;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(60)
class HttpsTest {
    private static final char[] PASSWORD = "made-up".toCharArray();

    @TempDir
    static Path folder;

    private static final SSLSocketFactory USUAL = HttpsURLConnection.getDefaultSSLSocketFactory();
    private static Site site;
    private static Site proxy;

    @BeforeAll
    static void start() throws Exception {
        Path store = folder.resolve("site.p12");
        String keytool =
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString();
        Process made = new ProcessBuilder(
                        keytool,
                        "-genkeypair",
                        "-keyalg",
                        "EC",
                        "-dname",
                        "CN=site",
                        "-ext",
                        "san=ip:127.0.0.1",
                        "-storepass",
                        new String(PASSWORD),
                        "-keystore",
                        store.toString())
                .start();
        assertThat(made.waitFor()).isZero();
        KeyStore keys = KeyStore.getInstance(store.toFile(), PASSWORD);
        KeyManagerFactory own = KeyManagerFactory.getInstance("PKIX");
        own.init(keys, PASSWORD);
        TrustManagerFactory trusted = TrustManagerFactory.getInstance("PKIX");
        trusted.init(keys);
        SSLContext tls = SSLContext.getInstance("TLS");
        tls.init(own.getKeyManagers(), trusted.getTrustManagers(), null);
        HttpsURLConnection.setDefaultSSLSocketFactory(tls.getSocketFactory());
        site = new Site(
                tls.getServerSocketFactory().createServerSocket(0, 9, InetAddress.getLoopbackAddress()), "https");
        site.serve("/a", Site.reply(200, new byte[] {7}));
        proxy = new Site();
        for (String host : List.of("127.0.0.1", "other.invalid")) {
            proxy.serve(host + ":" + site.listener.getLocalPort(), HttpsTest::tunnel);
        }
    }

    /** Whatever name was asked for, it leads to the site. */
    private static void tunnel(Socket client) throws Exception {
        try (Socket server = new Socket(InetAddress.getLoopbackAddress(), site.listener.getLocalPort())) {
            Site.raw("HTTP/1.1 200 OK\r\n\r\n").to(client);
            Threads.start("tunnel", () -> {
                try {
                    server.getInputStream().transferTo(client.getOutputStream());
                } catch (IOException closed) {
                    // The client has hung up.
                }
            });
            client.getInputStream().transferTo(server.getOutputStream());
        }
    }

    @AfterAll
    static void stop() throws IOException {
        HttpsURLConnection.setDefaultSSLSocketFactory(USUAL);
        site.close();
        proxy.close();
    }

    private static byte[] fetch(String url, Map<String, String> environment) throws Exception {
        UrlAccess access = new UrlAccess(List.of(UrlAccess.Header.of("X-Key", "hush")), 1);
        try (Web web = new Web(AllowedUrls.any(), 9, environment, new SkippingTicker())) {
            web.get(url, new Web.Terms(web, 0, access, Duration.ofMinutes(9), false), folder.resolve("f"), bytes -> {});
        }
        return Files.readAllBytes(folder.resolve("f"));
    }

    @Test
    void fetchesDirectly() throws Exception {
        assertThat(fetch(site.base + "/a", Map.of())).containsExactly(7);
    }

    @Test
    void aProxyGetsItsOwnPasswordAndNoHeaderOfTheJob() throws Exception {
        assertThat(fetch(site.base + "/a", Map.of("https_proxy", proxy.base.replace("://", "://u:p@"))))
                .containsExactly(7);
        assertThat(proxy.requests)
                .anyMatch(head -> head.startsWith("CONNECT 127.0.0.1:") && head.contains("Authorization: Basic dTpw"))
                .noneMatch(head -> head.contains("hush"));
        assertThat(site.requests).allMatch(head -> head.contains("hush") && !head.contains("dTpw"));
    }

    @Test
    void refusesACertificateForAnotherName() {
        String url = site.base.replace("127.0.0.1", "other.invalid") + "/a";
        assertThatThrownBy(() -> fetch(url, Map.of("https_proxy", proxy.base)))
                .hasMessageContainingAll("TLS failed", "other.invalid");
    }
}
