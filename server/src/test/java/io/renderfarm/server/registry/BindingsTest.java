package io.renderfarm.server.registry;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.renderfarm.api.wire.Address;
import io.renderfarm.api.wire.Capabilities;
import io.renderfarm.api.wire.WorkerInfo;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class BindingsTest {
    @Test
    void aWorkerThatIsSlowToFailIsStillWarnedOf() throws Exception {
        PrintStream err = System.err;
        ByteArrayOutputStream log = new ByteArrayOutputStream();
        System.setErr(new PrintStream(log, true, UTF_8));
        try (ServerSocket port = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                Bindings bindings = new Bindings(null, null)) {
            Address address = new Address("127.0.0.1", port.getLocalPort());
            WorkerInfo worker =
                    new WorkerInfo("1", "far", address, 1, new Capabilities(List.of(), List.of(), Set.of()), "dev");
            // As a heartbeat does when it has waited long enough.
            bindings.bind(worker, address).complete(null);
            port.accept().close();
            await().untilAsserted(() -> assertThat(log.toString(UTF_8)).contains("cannot reach worker far from here"));
        } finally {
            System.setErr(err);
        }
    }
}
