package io.renderfarm.client.watch.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.renderfarm.api.internal.Ticker;
import io.renderfarm.api.internal.text.Printable;
import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.api.wire.Directory;
import io.renderfarm.api.wire.JobSummary;
import io.renderfarm.client.registry.FarmJobs;
import io.renderfarm.client.registry.Redial;
import io.renderfarm.client.watch.page.Page;
import io.renderfarm.client.watch.status.FarmView;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The dashboard's HTTP server. */
public final class Dashboard implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Dashboard.class);
    private static final String TEXT = "text/plain; charset=utf-8";
    private static final int THREADS = 32;

    private final byte[] page = Page.assemble(Dashboard.class, "dashboard", "connect-src 'self'; img-src data:")
            .getBytes(UTF_8);
    private final Redial<Directory> registry;
    private final Ticker clock;
    private final AllowedHosts hosts;
    private final HttpServer server;
    private final ExecutorService requests = Executors.newFixedThreadPool(THREADS);
    private volatile Observation seen = Observation.NONE;

    /**
     * Takes the port, asks the registry once, and starts serving, whether or not it answered.
     *
     * @param hostNames the names beside localhost under which it may be asked
     */
    public Dashboard(Redial<Directory> registry, InetSocketAddress address, List<String> hostNames, Ticker clock)
            throws IOException {
        // Without these, a browser that stalls in mid-request keeps its thread for ever.
        System.getProperties().putIfAbsent("sun.net.httpserver.maxReqTime", "10");
        System.getProperties().putIfAbsent("sun.net.httpserver.maxRspTime", "30");
        this.registry = registry;
        this.clock = clock;
        this.hosts = new AllowedHosts(hostNames);
        this.server = HttpServer.create(address, 128);
        refresh();
        server.createContext("/", this::serve);
        server.setExecutor(requests);
        server.start();
    }

    public int port() {
        return server.getAddress().getPort();
    }

    /** Asks the registry again. One thread calls this, about once a second. */
    public void refresh() {
        try {
            FarmView farm = FarmView.read(registry);
            List<JobSummary> listed = JobList.read(new FarmJobs(registry), seen.jobs());
            if (seen.problem() != null && seen.epochMillis() > 0) {
                LOG.info("the registry at {} answers", registry.address());
            }
            seen = seen.heard(clock.epochMillis(), farm, listed);
        } catch (IOException e) {
            if (seen.problem() == null || seen.epochMillis() == 0) {
                LOG.warn("{}; trying again every second", Printable.of(Reasons.of(e)));
            }
            seen = seen.failed(clock.epochMillis(), Reasons.of(e));
        }
    }

    private void serve(HttpExchange exchange) throws IOException {
        try (exchange) {
            if (!hosts.accept(exchange.getRequestHeaders().get("Host"))) {
                refuse(exchange, 403, "To be reached under this name, the dashboard needs --allow-host NAME.");
            } else if (!Set.of("GET", "HEAD").contains(exchange.getRequestMethod())) {
                exchange.getResponseHeaders().set("Allow", "GET, HEAD");
                refuse(exchange, 405, "The dashboard is read-only.");
            } else {
                switch (exchange.getRequestURI().getPath()) {
                    case "/" -> reply(exchange, 200, "text/html; charset=utf-8", page);
                    case "/page-data" ->
                        reply(
                                exchange,
                                200,
                                "application/json",
                                PageData.of(
                                        seen,
                                        registry.address(),
                                        HistoryData.asked(
                                                exchange.getRequestURI().getRawQuery())));
                    case "/metrics" -> reply(exchange, 200, Metrics.CONTENT_TYPE, Metrics.of(seen));
                    default -> refuse(exchange, 404, "The dashboard is at / and its metrics are at /metrics.");
                }
            }
        }
    }

    private static void refuse(HttpExchange exchange, int code, String why) throws IOException {
        reply(exchange, code, TEXT, (why + "\n").getBytes(UTF_8));
    }

    private static void reply(HttpExchange exchange, int code, String type, byte[] body) throws IOException {
        Headers headers = exchange.getResponseHeaders();
        headers.set("Content-Type", type);
        headers.set("Cache-Control", "no-store");
        headers.set("X-Content-Type-Options", "nosniff");
        headers.set("Content-Security-Policy", "frame-ancestors 'none'");
        boolean head = exchange.getRequestMethod().equals("HEAD");
        exchange.sendResponseHeaders(code, head ? -1 : body.length);
        if (!head) {
            exchange.getResponseBody().write(body);
        }
    }

    @Override
    public void close() {
        server.stop(0);
        requests.shutdownNow();
    }
}
