package io.renderfarm.bench.farm;

import static io.renderfarm.bench.Figures.print;

import io.renderfarm.bench.Folders;
import io.renderfarm.testkit.CountingRelay;
import io.renderfarm.testkit.HttpRelay;
import io.renderfarm.testkit.S3Server;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/**
 * Photos from a bucket to a bucket on two workers, one of which is killed a third of the way through. S3Proxy and the
 * relays that count the client's bytes run on the same cores, so its seconds say little about S3.
 */
final class BucketBench {
    private static final List<?> SIZES = List.of("--size", 1600, "--size", 800, "--size", 320, "--json");

    private final Lab lab;
    private final Path photos;

    BucketBench(Lab lab, Path photos) {
        this.lab = lab;
        this.photos = photos;
    }

    void run() throws IOException, InterruptedException {
        Path plain = lab.fresh();
        lab.start("submit", photos, "-o", plain, SIZES).seconds();
        try (S3Server server = new S3Server(lab.fresh());
                HttpRelay s3 = new HttpRelay(server.port());
                CountingRelay registry = new CountingRelay();
                CountingRelay first = new CountingRelay();
                CountingRelay second = new CountingRelay()) {
            Path bucket = server.bucket("photos");
            for (Path name : names(photos)) {
                Path copy = bucket.resolve("in").resolve(name);
                Files.createDirectories(copy.resolveSibling(""));
                Files.copy(photos.resolve(name), copy);
            }
            Map<String, String> aws = S3Server.environment(s3.port());
            lab.start("registry", "--bind", "127.0.0.1", "--port", registry.behind())
                    .address();
            Child doomed = worker(aws, registry, first);
            worker(aws, registry, second);

            List<Path> outputs = names(plain);
            CountDownLatch third = new CountDownLatch(outputs.size() / 3);
            s3.follow(request -> {
                if (request.isPresigned() && request.method().equals("PUT")) {
                    third.countDown();
                }
                return s3.forward(request);
            });
            List<?> job = List.of(
                    "submit", "s3://photos/in", "-o", "s3://photos/out", "--registry", registry.address(), SIZES);
            Child client = lab.startIn(aws, job);
            if (!third.await(10, TimeUnit.MINUTES)) {
                throw new IOException("the job made no headway:\n" + client.output());
            }
            doomed.kill();
            first.close();
            double seconds = client.seconds();

            long own = registry.bytes() + first.bytes() + second.bytes();
            for (HttpRelay.Exchange exchange : s3.takeExchanges()) {
                own += exchange.request().isPresigned() ? 0 : exchange.bytes();
            }
            long pictures = bytes(photos) + bytes(plain);
            requireSame(plain, bucket.resolve("out"));
            print(
                    "bucket: %,d photos on two workers, one killed, in %.1f s; all %,d outputs equal a local run's",
                    client.count("complete"), seconds, outputs.size());
            print(
                    "bucket: the client sent and received %.2f MB, %.2f%% of the pictures' %.0f MB",
                    own / 1e6, 100.0 * own / pictures, pictures / 1e6);
            rerun(aws, job, s3);
        }
    }

    private Child worker(Map<String, String> aws, CountingRelay registry, CountingRelay before)
            throws IOException, InterruptedException {
        Child worker = lab.startIn(
                aws,
                List.of("worker", "--registry", "127.0.0.1:" + registry.behind(), "--slots", 1),
                List.of("--port", before.behind(), "--advertise", before.address()),
                List.of("--allow-url", "s3://photos/in", "--allow-upload", "s3://photos/out"));
        worker.address();
        return worker;
    }

    private void rerun(Map<String, String> aws, List<?> job, HttpRelay s3) throws IOException, InterruptedException {
        String home = Files.createDirectory(lab.fresh()).toString();
        Map<String, String> elsewhere = new HashMap<>(aws);
        elsewhere.putAll(Map.of("HOME", home, "XDG_STATE_HOME", home, "RENDERFARM_JAVA_OPTS", "-Duser.home=" + home));
        Child again = lab.startIn(elsewhere, job);
        again.seconds();
        print(
                "bucket: a rerun from an empty home folder skips %,d and renders %,d, with %d requests",
                again.count("skipped"),
                again.count("complete"),
                s3.takeExchanges().size());
    }

    private static void requireSame(Path expected, Path found) throws IOException {
        if (!names(expected).equals(names(found))) {
            throw new IOException("the bucket has other outputs than a local run");
        }
        for (Path name : names(expected)) {
            if (Files.mismatch(expected.resolve(name), found.resolve(name)) >= 0) {
                throw new IOException(name + " differs from a local run's");
            }
        }
    }

    private static long bytes(Path folder) throws IOException {
        return Folders.bytes(names(folder).stream().map(folder::resolve).toList());
    }

    private static List<Path> names(Path folder) throws IOException {
        try (Stream<Path> all = Files.walk(folder)) {
            return all.filter(Files::isRegularFile)
                    .map(folder::relativize)
                    .filter(name -> !name.startsWith(".renderfarm"))
                    .sorted()
                    .toList();
        }
    }
}
