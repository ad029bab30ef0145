package io.renderfarm.bench.farm;

import static io.renderfarm.bench.Figures.median;
import static io.renderfarm.bench.Figures.print;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Stream;

/** The {@code urls} row: the same small pictures from a disk, and from a server on loopback that is slow to answer. */
record UrlBench(Lab lab, int rounds) {
    private static final int COUNT = 2_000;
    private static final int DELAY_MILLIS = 200;

    void run() throws IOException, InterruptedException {
        Path pictures = lab.pictures(COUNT, 640, 480);
        // Without it the JDK's server holds the end of each reply back for some 40 ms.
        System.setProperty("sun.net.httpserver.nodelay", "true");
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 256);
        ExecutorService threads = Executors.newCachedThreadPool();
        server.setExecutor(threads);
        server.createContext("/", exchange -> serve(exchange, pictures));
        server.start();
        try (Stream<Path> files = Files.walk(pictures)) {
            String site = "http://127.0.0.1:" + server.getAddress().getPort() + "/";
            Path list = Files.write(
                    lab.fresh(),
                    files.filter(Files::isRegularFile)
                            .map(file -> site + pictures.relativize(file))
                            .toList());
            double[] disk = new double[rounds];
            double[] web = new double[rounds];
            seconds(List.of(pictures));
            for (int round = 0; round < rounds; round++) {
                disk[round] = seconds(List.of(pictures));
                web[round] = seconds(List.of("--list", list));
            }
            print(
                    "urls: %,d pictures of 640x480 that each take %d ms to come in %.1f s, %.0f a second; from a disk %.0f a second",
                    COUNT, DELAY_MILLIS, median(web), COUNT / median(web), COUNT / median(disk));
        } finally {
            server.stop(0);
            threads.shutdownNow();
        }
    }

    private double seconds(List<?> sources) throws IOException, InterruptedException {
        Child job = lab.startIn(Map.of("no_proxy", "*"), "submit", sources, "-o", lab.fresh(), "--size", 200, "--json");
        double seconds = job.seconds();
        if (job.count("complete") != COUNT) {
            throw new IOException("not every picture was rendered:\n" + job.output());
        }
        return seconds;
    }

    private static void serve(HttpExchange exchange, Path pictures) throws IOException {
        try (exchange) {
            byte[] picture = Files.readAllBytes(
                    pictures.resolve(exchange.getRequestURI().getPath().substring(1)));
            Thread.sleep(DELAY_MILLIS);
            exchange.sendResponseHeaders(200, picture.length);
            exchange.getResponseBody().write(picture);
        } catch (InterruptedException stopped) {
            Thread.currentThread().interrupt();
        }
    }
}
