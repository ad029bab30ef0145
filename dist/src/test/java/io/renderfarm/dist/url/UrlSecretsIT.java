package io.renderfarm.dist.url;

import static io.renderfarm.dist.rig.Submitted.counts;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.sun.net.httpserver.HttpExchange;
import io.renderfarm.dist.rig.PictureSite;
import io.renderfarm.dist.rig.Processes;
import io.renderfarm.dist.rig.Running;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs a job full of secrets on a real farm, with everything logged, and looks for them in all that is shown or stored. */
class UrlSecretsIT {
    /** {@code u:hush1} in Base64. */
    private static final String BASIC = "dTpodXNoMQ";

    @TempDir
    Path root;

    private final CountDownLatch released = new CountDownLatch(1);
    private volatile boolean mended;

    private int answer(HttpExchange request) throws InterruptedException {
        String path = request.getRequestURI().getPath();
        if (!List.of("Basic " + BASIC + "==").equals(request.getRequestHeaders().get("Authorization"))
                || !List.of("hush2").equals(request.getRequestHeaders().get("X-Key"))
                || !"id=7&sig=hush3".equals(request.getRequestURI().getQuery())) {
            return 401;
        } else if (path.equals("/open/late.jpg")) {
            released.await();
        } else if (!mended && path.equals("/open/moved.jpg")) {
            request.getResponseHeaders().add("Location", "/closed/a.jpg?x=hush4");
            return 302;
        }
        return !mended && path.equals("/open/b/gone.jpg") ? 404 : 200;
    }

    @Test
    void aJobWarnsOnceOfACredentialThatGoesToSeveralHosts(@TempDir Path work) throws IOException {
        try (Processes jobs = new Processes(work);
                PictureSite first = new PictureSite(work, request -> 200);
                PictureSite second = new PictureSite(work, request -> 200)) {
            List<String> job = List.of("submit", first.base + "/a.jpg", second.base + "/b.jpg", second.base + "/c.jpg");
            List<String> headers = List.of(
                    "--header=Authorization: hush",
                    "--header=Referer: http://127.0.0.1/",
                    "--header=Cookie: hush",
                    "--header=[" + first.base + "] Cookie: hush");

            Processes.Result result = jobs.run(job, headers, "-o", "out");

            assertThat(result.exit()).isZero();
            assertThat(result.err().lines().filter(line -> line.contains("the header")))
                    .singleElement()
                    .asString()
                    .contains("'[HOST] Authorization: ...'", first.base.substring(7), second.base.substring(7))
                    .doesNotContain("hush");
        }
    }

    @Test
    void onlyThePrivateFailureListHoldsAnyAndItCanBeRetried() throws Exception {
        try (PictureSite site = new PictureSite(root, this::answer);
                Processes processes = new Processes(root)
                        .env("XDG_STATE_HOME", root.resolve("state").toString())) {
            Running registry = processes.registry("-vv");
            processes.env("RENDERFARM_REGISTRY", registry.address());
            Running dashboard = processes.start("dashboard", "--port", 0);
            processes.worker(registry, "w", "-vv", "--allow-url", site.base + "/open");
            List<String> urls = Stream.of("good", "late", "moved", "b/gone")
                    .map(name -> site.base.replace("://", "://u:hush1@") + "/open/" + name + ".jpg?id=7&sig=hush3")
                    .toList();
            List<String> flags = List.of("-o", "out", "--header", "X-Key: hush2", "--base", site.base + "/open", "-vv");
            Running job = processes.start("submit", urls, flags, "--events", "--report", "--manifest");

            String shown = "http://***@" + site.base.substring("http://".length()) + "/open/good.jpg?id=7&sig=***";
            await().atMost(Duration.ofSeconds(50))
                    .until(
                            () -> processes.run("status", "--json").out(),
                            status -> status.contains("\"errored\":2,\"aborted\"") && status.contains(shown));
            processes.run("status");
            String page =
                    dashboard.awaitOutput(Pattern.compile("(http://\\S+/)\n")).group(1);
            await().atMost(Duration.ofSeconds(50))
                    .until(() -> read(page + "page-data").contains("answered 404"));
            assertThat(read(page + "page-data") + read(page + "metrics")).doesNotContain("hush");
            released.countDown();
            Processes.Result result = job.waitFor();
            assertThat(counts(result)).as(result.err()).isEqualTo("exit 1, 2 complete, 2 errored");
            assertThat(result.out()).contains(shown, "/closed/a.jpg; start it with --allow-url");
            processes.run("jobs", "--json");

            Path failures = root.resolve("out/.renderfarm/failures.csv");
            assertThat(root.resolve("out/report.html")).content().contains("good.jpg");
            assertThat(root.resolve("out/manifest.json")).content().contains("good.jpg");
            assertThat(withSecrets()).containsExactly(failures);
            assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(failures)))
                    .isEqualTo("rw-------");

            mended = true;
            assertThat(counts(processes.run("submit", "--list", failures, flags, "--json")))
                    .isEqualTo("exit 0, 2 complete");
            assertThat(root.resolve("out/b/gone.jpg")).isNotEmptyFile();
            assertThat(withSecrets()).isEmpty();
        }
    }

    private static String read(String url) throws IOException {
        try (InputStream in = URI.create(url).toURL().openStream()) {
            return new String(in.readAllBytes(), ISO_8859_1);
        }
    }

    /** Every process's output is a file here too. */
    private List<Path> withSecrets() throws IOException {
        List<Path> found = new ArrayList<>();
        try (Stream<Path> walk = Files.walk(root)) {
            for (Path file : walk.filter(Files::isRegularFile).toList()) {
                String text = root.relativize(file) + Files.readString(file, ISO_8859_1);
                if (text.contains("hush") || text.contains(BASIC)) {
                    found.add(file);
                }
            }
        }
        return found;
    }
}
