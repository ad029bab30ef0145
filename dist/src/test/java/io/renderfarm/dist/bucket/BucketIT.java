package io.renderfarm.dist.bucket;

import static io.renderfarm.dist.rig.Submitted.counts;
import static io.renderfarm.dist.rig.Submitted.files;
import static io.renderfarm.dist.rig.Submitted.picture;
import static io.renderfarm.dist.rig.Submitted.summary;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.renderfarm.dist.rig.Processes;
import io.renderfarm.dist.rig.Running;
import io.renderfarm.testkit.CountingRelay;
import io.renderfarm.testkit.HttpRelay;
import io.renderfarm.testkit.S3Server;
import java.awt.image.BufferedImage;
import java.awt.image.DataBufferByte;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CountDownLatch;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Buckets with real processes: the built distribution, a registry, workers that have no keys, and S3Proxy. */
class BucketIT extends BucketRig {
    private static final int PHOTOS = 12;
    private static final List<String> JOB = List.of("--size", "400", "--size", "100", "--json");

    private Processes processes;

    @BeforeEach
    void start() {
        processes = new Processes(folder);
        S3Server.environment(relay.port()).forEach(processes::env);
    }

    @AfterEach
    void stop() {
        processes.close();
    }

    /** Noise, so that it weighs what a photo does: over a megabyte. */
    private static void photo(Path file, int seed) throws IOException {
        BufferedImage image = new BufferedImage(1800, 1200, BufferedImage.TYPE_3BYTE_BGR);
        new Random(seed).nextBytes(((DataBufferByte) image.getRaster().getDataBuffer()).getData());
        Files.createDirectories(file.getParent());
        ImageIO.write(image, "jpg", file.toFile());
    }

    private Running worker(int registry, String name, CountingRelay before, String... allowed) {
        processes.env("AWS_SECRET_ACCESS_KEY", "not-the-secret");
        Running worker = processes.start(
                "worker",
                "--registry",
                "127.0.0.1:" + registry,
                "--name",
                name,
                "--slots",
                1,
                "--verbose",
                "--port",
                before.behind(),
                "--advertise",
                before.address(),
                List.of(allowed));
        processes.env("AWS_SECRET_ACCESS_KEY", S3Server.SECRET);
        return worker;
    }

    @Test
    void aKilledWorkerCostsNothingThePicturesBypassTheClientAndAnotherMachineResumes() throws Exception {
        for (int i = 0; i < PHOTOS; i++) {
            photo(stored.resolve("in/" + i + ".jpg"), i);
        }
        try (CountingRelay toRegistry = new CountingRelay();
                CountingRelay toFirst = new CountingRelay();
                CountingRelay toSecond = new CountingRelay()) {
            Running local = processes.start("submit", stored.resolve("in"), "-o", "plain", JOB);
            processes.registry("--port", toRegistry.behind());
            String[] allowed = {"--allow-url", s3 + "/in", "--allow-upload", s3 + "/out/"};
            Running first = worker(toRegistry.behind(), "first", toFirst, allowed);
            Running second = worker(toRegistry.behind(), "second", toSecond, allowed);
            first.awaitReady();
            second.awaitReady();

            // No upload ends until the worker is dead, so all that it was given must be done again.
            CountDownLatch uploading = new CountDownLatch(PHOTOS);
            CountDownLatch killed = new CountDownLatch(1);
            relay.follow(request -> {
                if (request.isPresigned() && request.method().equals("PUT")) {
                    uploading.countDown();
                    killed.await();
                }
                return relay.forward(request);
            });
            List<Object> job =
                    List.of("submit", s3 + "/in", "-o", s3 + "/out", "--registry", toRegistry.address(), JOB);
            Running running = processes.start(job, "--verbose");
            await().atMost(Processes.PATIENCE).until(() -> uploading.getCount() == 0 || !running.isAlive());
            first.kill();
            toFirst.close();
            killed.countDown();

            Processes.Result result = running.waitFor();
            assertThat(counts(result)).as(result.err()).isEqualTo("exit 0, 12 complete");
            assertThat(result.err()).contains("lost worker first");
            assertThat(counts(local.waitFor())).isEqualTo("exit 0, 12 complete");
            assertThat(files(stored.resolve("out"))).hasSize(2 * PHOTOS).isEqualTo(files(folder.resolve("plain")));
            assertThat(result.out() + result.err() + first.err() + second.err())
                    .doesNotContain(S3Server.SECRET)
                    .doesNotContainPattern("Signature=\\p{XDigit}");

            long withBucket = relay.takeExchanges().stream()
                    .filter(exchange -> !exchange.request().isPresigned())
                    .mapToLong(HttpRelay.Exchange::bytes)
                    .sum();
            long pictures = Long.parseLong(summary(result).get("/bytesRead"));
            assertThat(pictures).isGreaterThan(PHOTOS * 1_000_000L);
            assertThat(withBucket + toRegistry.bytes() + toFirst.bytes() + toSecond.bytes())
                    .as("of which with the bucket: %d, with the registry: %d", withBucket, toRegistry.bytes())
                    .isLessThan(pictures / 50);

            Path home = Files.createDirectory(folder.resolve("home"));
            processes.env("HOME", home.toString()).env("XDG_STATE_HOME", null);
            processes.env("RENDERFARM_JAVA_OPTS", "-Duser.home=" + home);
            assertThat(counts(processes.run(job))).isEqualTo("exit 0, 12 skipped");
            assertThat(requests()).isNotEmpty().allMatch(BucketRig::isBookkeeping);

            // Leave to read is none to write, nor the other way round, and a prefix ends at its slash.
            for (String out : List.of("/in/small", "/outside")) {
                Processes.Result refused =
                        processes.run("submit", s3 + "/in", "-o", s3 + out, "--registry", toRegistry.address());
                assertThat(refused.exit()).isEqualTo(2);
                assertThat(refused.err()).contains("--allow-upload " + s3 + out);
            }
            Processes.Result unread =
                    processes.run("submit", s3 + "/out/100/1.jpg", "-o", "back", "--registry", toRegistry.address());
            assertThat(unread.out() + unread.err()).contains("may not fetch", "--allow-url", "/out/100/\n");
            assertThat(requests()).noneMatch(HttpRelay.Request::isPresigned);
        }
    }

    @Test
    void wrongOrMissingKeysStopTheJobWithThatCause() throws IOException {
        picture(stored.resolve("in/a.jpg"));
        Map<String, Running> jobs = new LinkedHashMap<>();
        processes.env("AWS_SECRET_ACCESS_KEY", "wrong");
        jobs.put("the secret key is wrong", processes.start("submit", s3 + "/in", "-o", "out"));
        processes.env("AWS_SESSION_TOKEN", "made-up-token");
        Running verbose = processes.start("submit", s3 + "/in", "-o", "out", "-vv");
        processes.env("AWS_SESSION_TOKEN", null).env("AWS_ACCESS_KEY_ID", "unknown");
        jobs.put("does not know the access key", processes.start("submit", s3 + "/in", "-o", "out"));
        processes.env("AWS_ACCESS_KEY_ID", null).env("AWS_SECRET_ACCESS_KEY", null);
        for (String other : System.getenv().keySet()) {
            if (other.matches("AWS_(CONTAINER|WEB|ROLE).*")) {
                processes.env(other, null);
            }
        }
        processes.env("AWS_CONFIG_FILE", folder + "/none").env("AWS_SHARED_CREDENTIALS_FILE", folder + "/none");
        jobs.put("no AWS credentials were found", processes.start("submit", s3 + "/in", "-o", "out"));
        jobs.forEach((cause, job) -> {
            assertThat(job.waitFor().exit()).isEqualTo(2);
            assertThat(job.err()).contains(s3 + "/in", cause).hasLineCount(1);
        });
        assertThat(verbose.waitFor().err()).contains(s3 + "/in").doesNotContain("made-up-token");
        assertThat(requests()).hasSize(3);
    }

    @Test
    void aJobWithoutABucketLoadsNothingOfTheSdk() throws IOException {
        picture(folder.resolve("a.jpg"));
        processes.env("RENDERFARM_JAVA_OPTS", "-Xlog:class+load:file=classes.txt");
        assertThat(processes.run("submit", "a.jpg", "-o", "out").exit()).isZero();
        assertThat(Files.readAllLines(folder.resolve("classes.txt")))
                .anyMatch(line -> line.contains("OutputWriter"))
                .noneMatch(line -> line.contains("software.amazon"));
    }
}
