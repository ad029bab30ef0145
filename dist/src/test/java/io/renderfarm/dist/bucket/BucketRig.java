package io.renderfarm.dist.bucket;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.renderfarm.dist.rig.Processes;
import io.renderfarm.dist.rig.Submitted;
import io.renderfarm.testkit.HttpRelay;
import io.renderfarm.testkit.S3Server;
import java.io.Closeable;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** What the tests of buckets share: one S3Proxy for the class, and for each test a bucket and a relay before it. */
abstract class BucketRig {
    private static final AtomicInteger BUCKETS = new AtomicInteger();

    static S3Server server;

    @TempDir
    Path folder;

    /** The bucket as a job names it, and the folder in which S3Proxy keeps it. */
    String s3;

    Path stored;
    HttpRelay relay;
    private Closeable endpoint;

    @BeforeAll
    static void startServer(@TempDir Path home) throws Exception {
        server = new S3Server(home);
    }

    @AfterAll
    static void stopServer() {
        server.close();
    }

    @BeforeEach
    void makeBucket() throws IOException {
        String name = "bucket" + BUCKETS.incrementAndGet();
        s3 = "s3://" + name;
        stored = server.bucket(name);
        relay = new HttpRelay(server.port());
        endpoint = S3Server.inThisJvm(relay.port());
    }

    @AfterEach
    void stopRelay() throws IOException {
        endpoint.close();
        relay.close();
    }

    /** Runs {@code submit --json} in this JVM. {@code @} stands for the bucket, and {@code ~} for the local folder. */
    Processes.Result submit(String arguments) {
        return Submitted.inThisJvm(folder, "--json " + arguments.replace("@", s3));
    }

    /** The requests since the last call. */
    List<HttpRelay.Request> requests() {
        return relay.takeExchanges().stream().map(HttpRelay.Exchange::request).toList();
    }

    /** Whether a request is a listing, or is about the job's own files. */
    static boolean isBookkeeping(HttpRelay.Request request) {
        return request.target().contains("list-type=2") || request.target().contains("/.renderfarm/");
    }

    /** Has the relay answer listings of a prefix with these keys, which S3Proxy could not keep on its disk. */
    void listAs(String prefix, String... keys) {
        StringBuilder xml = new StringBuilder("<ListBucketResult><Name>b</Name><EncodingType>url</EncodingType>");
        for (String key : keys) {
            xml.append("<Contents><Key>")
                    .append(URLEncoder.encode(key, UTF_8))
                    .append("</Key><ETag>1</ETag><Size>")
                    .append(key.endsWith("/") || key.endsWith("$") ? 0 : 9)
                    .append("</Size></Contents>");
        }
        String reply = "HTTP/1.1 200 OK\r\nConnection: close\r\n\r\n" + xml + "</ListBucketResult>";
        relay.follow(request -> request.target().matches(".*[?&]prefix=" + URLEncoder.encode(prefix, UTF_8) + "(&.*)?")
                ? reply.getBytes(UTF_8)
                : relay.forward(request));
    }
}
