package io.renderfarm.server.worker.storage;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.renderfarm.api.internal.Ticker;
import io.renderfarm.api.wire.Protocol;
import io.renderfarm.server.worker.web.AllowedUrls;
import io.renderfarm.server.worker.web.Web;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class DeliveriesTest {
    private static boolean hasEnded(InputStream connection) throws IOException {
        try {
            return connection.read() < 0;
        } catch (SocketException reset) {
            return true;
        }
    }

    @Test
    void anUploadThatNobodyAsksAfterIsBrokenOff() throws Exception {
        try (ServerSocket silent = new ServerSocket(0, 5, InetAddress.getLoopbackAddress());
                Web web = new Web(AllowedUrls.of(List.of()), 1, Map.of(), Ticker.SYSTEM)) {
            String folder = "http://127.0.0.1:" + silent.getLocalPort() + "/web/";
            Deliveries deliveries = new Deliveries(web, AllowedUrls.forUploads(List.of(folder)), () -> 0);
            assertThat(deliveries.put(folder + "a.png", Map.of("Content-Type", "image/png"), "abc".getBytes(UTF_8)))
                    .isNull();
            try (Socket upload = silent.accept()) {
                upload.setSoTimeout(20_000);
                InputStream in = upload.getInputStream();
                String request = "";
                while (!request.endsWith("\r\n\r\nabc")) {
                    request += (char) in.readNBytes(1)[0];
                }
                // RFC 1321's digest of "abc".
                assertThat(request).contains("Content-MD5: kAFQmDzST7DWlj99KOF/cg==");

                deliveries.dropAbandoned(Protocol.WORKER_LEASE.toNanos() + 1);
                assertThat(hasEnded(in)).isTrue();
            }
            assertThatThrownBy(() ->
                            deliveries.put(folder + "../raw/a.png", Map.of("Content-Type", "image/png"), new byte[1]))
                    .hasMessageContainingAll("may not upload", "--allow-upload");
        }
    }
}
