package io.renderfarm.client.watch.dashboard;

import static io.renderfarm.client.watch.status.Farms.HOSTILE;
import static io.renderfarm.client.watch.status.Farms.farm;
import static io.renderfarm.client.watch.status.Farms.job;
import static io.renderfarm.client.watch.status.Farms.registry;
import static io.renderfarm.client.watch.status.Farms.silent;
import static io.renderfarm.client.watch.status.Farms.worker;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.renderfarm.api.internal.Ticker;
import io.renderfarm.api.internal.net.Listener;
import io.renderfarm.api.wire.Directory;
import io.renderfarm.api.wire.FarmStatus;
import io.renderfarm.api.wire.JobStatus;
import io.renderfarm.client.cli.Main;
import io.renderfarm.client.registry.Redial;
import io.renderfarm.client.watch.status.FarmView;
import io.renderfarm.testkit.OutsideTool;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DashboardTest {
    private final FarmStatus farm =
            farm(List.of(worker("io", "a.jpg", "b.jpg"), worker(HOSTILE), silent("pluto", 9_000)), job("j1", "photos"));
    private Listener registry;
    private Redial<Directory> reader;
    private Dashboard dashboard;

    @BeforeEach
    void start() throws IOException {
        registry = registry(0, farm);
        reader = Redial.registry(registry.address(), null);
        dashboard = new Dashboard(
                reader,
                new InetSocketAddress(InetAddress.getLoopbackAddress(), 0),
                List.of("Farm.example"),
                Ticker.SYSTEM);
    }

    @AfterEach
    void stop() {
        dashboard.close();
        reader.close();
        registry.close();
    }

    /** By hand, as the JDK's clients do not let a caller choose the Host header. */
    private String request(String line, String headers) throws IOException {
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), dashboard.port())) {
            socket.setSoTimeout(60_000);
            socket.getOutputStream()
                    .write((line + " HTTP/1.1\r\n" + headers + "Connection: close\r\n\r\n").getBytes(UTF_8));
            return new String(socket.getInputStream().readAllBytes(), UTF_8);
        }
    }

    private String get(String path) throws IOException {
        return request("GET " + path, "Host: localhost\r\n").split("\r\n\r\n", 2)[1];
    }

    @ParameterizedTest
    @CsvSource({
        "localhost:9000,200",
        "127.0.0.1,200",
        "[::1]:80,200",
        "farm.EXAMPLE:443,200",
        "other.example,403",
        "localhost.other.example,403",
        "127.0.0.1.other.example,403",
        "localhost:80@other.example,403",
        "'',403"
    })
    void answersOnlyUnderItsOwnNames(String host, int code) throws IOException {
        for (String path : List.of("/", "/page-data", "/metrics")) {
            assertThat(request("GET " + path, "Host: " + host + "\r\n")).startsWith("HTTP/1.1 " + code);
        }
    }

    @Test
    void isReadOnlyAndServesNothingElse() throws IOException {
        assertThat(request("GET /", "")).startsWith("HTTP/1.1 403");
        assertThat(request("POST /", "Host: localhost\r\n")).startsWith("HTTP/1.1 405");
        assertThat(request("GET /dashboard.js", "Host: localhost\r\n")).startsWith("HTTP/1.1 404");
        assertThat(request("HEAD /", "Host: localhost\r\n"))
                .startsWith("HTTP/1.1 200")
                .endsWith("\r\n\r\n");
    }

    @Test
    void metricsKeepTheirNames() throws IOException {
        assertThat(get("/metrics").lines())
                .contains(
                        "renderfarm_registry_up 1.0",
                        "renderfarm_workers{state=\"lost\"} 1.0",
                        "renderfarm_workers{state=\"draining\"} 0.0",
                        "renderfarm_jobs 1.0",
                        "renderfarm_queued_tasks 996.0",
                        "renderfarm_slots{worker=\"io\"} 4.0",
                        "renderfarm_busy_slots{worker=\"io\"} 2.0",
                        "renderfarm_memory_bytes{worker=\"io\"} 3.12E8",
                        "renderfarm_tasks_total{outcome=\"complete\",worker=\"pluto\"} 1204.0",
                        "renderfarm_tasks_total{outcome=\"errored\",worker=\"io\"} 2.0",
                        "renderfarm_tasks_total{outcome=\"aborted\",worker=\"io\"} 1.0",
                        "renderfarm_retries_total{worker=\"io\"} 4.0",
                        "renderfarm_image_bytes_total{direction=\"in\",worker=\"io\"} 9000.0",
                        "renderfarm_image_bytes_total{direction=\"out\",worker=\"io\"} 700.0",
                        "renderfarm_stage_seconds_total{stage=\"decode\",worker=\"io\"} 2.5")
                .noneMatch(line -> line.startsWith("renderfarm_busy_slots{worker=\"pluto\""));
    }

    @Test
    void aWorkerThatAJobHasSetAsideShowsInThePageAndTheMetrics() throws IOException {
        registry.close();
        registry = registry(registry.address().port(), farm(List.of(worker("aside"), worker("io"))));

        await().atMost(Duration.ofMinutes(1)).untilAsserted(() -> {
            dashboard.refresh();
            assertThat(get("/metrics").lines())
                    .contains(
                            "renderfarm_set_aside{worker=\"aside\"} 1.0",
                            "renderfarm_set_aside{worker=\"io\"} 0.0",
                            "renderfarm_workers{state=\"idle\"} 2.0");
        });
        assertThat(get("/page-data")).contains("\"setAside\":\"job j1: its disk is full\"");
    }

    @Test
    void promtoolAcceptsTheMetrics() throws Exception {
        String program = OutsideTool.command("promtool").get(0);
        Process promtool = new ProcessBuilder(program, "check", "metrics")
                .redirectErrorStream(true)
                .start();
        try (OutputStream in = promtool.getOutputStream()) {
            in.write(get("/metrics").getBytes(UTF_8));
        }
        assertThat(promtool.getInputStream()).isEmpty();
        assertThat(promtool.waitFor()).isZero();
    }

    @Test
    void outlivesItsRegistryAndFindsTheNextOne() throws IOException {
        registry.close();
        dashboard.refresh();

        assertThat(get("/metrics").lines().filter(line -> !line.startsWith("#")))
                .containsExactly("renderfarm_registry_up 0.0");
        assertThat(get("/page-data")).contains("stopped answering", "\"name\":\"io\"");

        registry = registry(registry.address().port(), farm(List.of(worker("europa"))));
        await().atMost(Duration.ofMinutes(1)).untilAsserted(() -> {
            dashboard.refresh();
            assertThat(get("/page-data")).contains("\"problem\":null", "\"name\":\"europa\"");
        });
    }

    @Test
    void remembersFifteenMinutesAndTheLastFiftyErrorsOnceEach() {
        Observation seen = Observation.NONE;
        for (int second = 1; second <= 1000; second++) {
            JobStatus.Failure[] lastTwo = IntStream.of(second - 1, second)
                    .mapToObj(at -> new JobStatus.Failure(at, at + ".jpg", "empty", null))
                    .toArray(JobStatus.Failure[]::new);
            seen = seen.heard(second * 1000L, FarmView.of(farm(List.of(), job("j1", "", lastTwo))), List.of());
        }
        seen = seen.heard(1_001_000, FarmView.of(farm(List.of())), List.of());

        assertThat(seen.samples()).hasSize(15 * 60);
        assertThat(seen.errors())
                .extracting(error -> error.failure().source())
                .containsExactlyElementsOf(IntStream.range(0, 50)
                        .mapToObj(i -> (1000 - i) + ".jpg")
                        .toList());
    }

    @Test
    void theCommandRefusesATakenPortAndAnOpenAddressWithoutInsecure() {
        Map.of("--port=" + dashboard.port(), "another --port", "--bind=0.0.0.0", "--insecure", "--port=70000", "65535")
                .forEach((flag, message) -> {
                    StringWriter said = new StringWriter();
                    PrintWriter both = new PrintWriter(said);
                    assertThat(Main.run(both, both, "dashboard", "--registry=" + registry.address(), flag))
                            .isEqualTo(2);
                    assertThat(said.toString()).contains(message);
                });
    }
}
