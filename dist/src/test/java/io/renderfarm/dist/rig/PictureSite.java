package io.renderfarm.dist.rig;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** A web server on loopback with one picture at every path, unless the test's gate gives another status. */
public final class PictureSite implements AutoCloseable {
    public interface Gate {
        int status(HttpExchange request) throws InterruptedException;
    }

    public final String base;
    private final HttpServer server;
    private final ExecutorService threads = Executors.newCachedThreadPool();

    public PictureSite(Path folder, Gate gate) throws IOException {
        byte[] picture = Files.readAllBytes(Submitted.picture(folder.resolve("served.jpg")));
        server = HttpServer.create(new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), 0), 200);
        server.setExecutor(threads);
        server.createContext("/", exchange -> {
            try (exchange) {
                exchange.sendResponseHeaders(gate.status(exchange), picture.length);
                exchange.getResponseBody().write(picture);
            } catch (InterruptedException closed) {
                Thread.currentThread().interrupt();
            }
        });
        server.start();
        base = "http://127.0.0.1:" + server.getAddress().getPort();
    }

    @Override
    public void close() {
        threads.shutdownNow();
        server.stop(0);
    }
}
