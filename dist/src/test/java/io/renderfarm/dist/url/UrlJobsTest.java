package io.renderfarm.dist.url;

import static io.renderfarm.dist.rig.Submitted.counts;
import static io.renderfarm.dist.rig.Submitted.files;
import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.api.internal.net.ListenSettings;
import io.renderfarm.client.tracker.FarmTracker;
import io.renderfarm.client.tracker.Source;
import io.renderfarm.dist.rig.Farms;
import io.renderfarm.dist.rig.PictureSite;
import io.renderfarm.dist.rig.Processes.Result;
import io.renderfarm.dist.rig.Submitted;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Whole jobs whose sources are URLs. */
@Timeout(120)
class UrlJobsTest {
    @TempDir
    Path root;

    private final Farms farms = new Farms();

    @AfterEach
    void stop() throws Exception {
        farms.close();
    }

    private String site(PictureSite.Gate gate) throws IOException {
        return farms.own(new PictureSite(root, gate)).base;
    }

    private Result submit(String arguments) {
        return Submitted.inThisJvm(root, arguments + " -o ~/out --json");
    }

    private void list(String site, int count) throws IOException {
        Files.write(
                root.resolve("urls.txt"),
                IntStream.range(0, count)
                        .mapToObj(i -> site + "/" + i + "/photo.jpg")
                        .toList());
    }

    /** Nothing is answered until so many requests are open at once. */
    @ParameterizedTest
    @CsvSource({"'', 32", "' --connections 5', 5"})
    void oneSlotHasExactlyItsConnectionsUnderWayAndTheBaseKeepsPathsApart(String flag, int connections)
            throws IOException {
        CountDownLatch allOpen = new CountDownLatch(connections);
        AtomicInteger open = new AtomicInteger();
        AtomicInteger most = new AtomicInteger();
        String site = site(request -> {
            most.accumulateAndGet(open.incrementAndGet(), Math::max);
            allOpen.countDown();
            allOpen.await();
            Thread.sleep(20);
            open.decrementAndGet();
            return 200;
        });
        list(site, 70);
        assertThat(counts(submit("--list ~/urls.txt --slots 1 --base " + site + flag)))
                .isEqualTo("exit 0, 70 complete");
        assertThat(most).hasValue(connections);
        assertThat(files(root.resolve("out"))).hasSize(70).containsKeys("0/photo.jpg", "69/photo.jpg");
    }

    @ParameterizedTest
    @CsvSource({"429", "503"})
    void aServerThatTakesFiftyASecondLosesNothing(int status) throws IOException {
        AtomicLong window = new AtomicLong();
        AtomicInteger taken = new AtomicInteger();
        String site = site(request -> {
            synchronized (taken) {
                long now = System.nanoTime() / 200_000_000;
                taken.set(window.getAndSet(now) == now ? taken.get() + 1 : 1);
                return taken.get() > 10 ? status : 200;
            }
        });
        list(site, 100);
        assertThat(counts(submit("--list ~/urls.txt --slots 32 --base " + site)))
                .isEqualTo("exit 0, 100 complete");
    }

    @Test
    void aHeaderThatIsTiedToAHostGoesOnlyThereAndReplacesAnUntiedOne() throws IOException {
        Map<String, String> received = new ConcurrentHashMap<>();
        PictureSite.Gate note = request -> {
            var headers = request.getRequestHeaders();
            received.put(request.getRequestURI().getPath(), headers.get("X-Key") + " " + headers.get("Cookie"));
            return 200;
        };
        String first = site(note);
        String second = site(note);
        String third = site(note);
        Files.write(root.resolve("urls.txt"), List.of(first + "/1.jpg", second + "/2.jpg", third + "/3.jpg"));
        Files.write(
                root.resolve("headers.txt"),
                List.of(
                        "X-Key: any:one",
                        "[" + first.replace("http://", "") + "] x-key: [first]: own",
                        "[" + second + "/]Cookie: second",
                        "[" + third.replace("http:", "https:") + "] Cookie: only over TLS",
                        "[127.0.0.1] Cookie: only on the usual port",
                        "[[::1]:8080] Cookie: elsewhere"));

        assertThat(counts(submit("--list ~/urls.txt --header @~/headers.txt"))).isEqualTo("exit 0, 3 complete");

        assertThat(received)
                .isEqualTo(Map.of(
                        "/1.jpg", "[[first]: own] null", "/2.jpg", "[any:one] [second]", "/3.jpg", "[any:one] null"));
    }

    @ParameterizedTest
    @CsvSource({"[]", "[example.com/photos]", "[ann:hush@example.com]", "[ftp://example.com]", "[*.example.com]"})
    void aHeadersHostThatIsNoHostIsRefusedWithoutShowingASecret(String host) throws IOException {
        Files.writeString(root.resolve("headers.txt"), host + " Cookie: hush");
        Result result = submit("http://127.0.0.1:9/a.jpg --header @~/headers.txt");
        assertThat(result.exit()).isEqualTo(2);
        assertThat(result.err())
                .contains("headers.txt:1: a header's host is written as")
                .doesNotContain("hush");
    }

    @Test
    void onAFarmAHostThatNeverAnswersHoldsUpNoOtherAndCanBeCancelled() throws Exception {
        String silent = site(request -> {
            new CountDownLatch(1).await();
            return 200;
        });
        String locked = site(request -> "k".equals(request.getRequestHeaders().getFirst("X-Key")) ? 200 : 401);
        farms.worker(Farms.settings("w", 1, List.of(), List.of(silent, locked)), ListenSettings.loopback(0));
        FarmTracker tracker =
                farms.own(farms.remote().header("X-Key", "k").connections(3).open());
        for (int i = 0; i < 1_000; i++) {
            tracker.addImage(Source.of(URI.create((i < 980 ? silent : locked) + "/" + i)), i < 980 ? 0 : 1);
        }
        assertThat(tracker.statusID(0, true)).isEqualTo(FarmTracker.LOADING);
        tracker.waitForID(1);
        assertThat(tracker.statusID(1, false)).isEqualTo(FarmTracker.COMPLETE);
        tracker.cancelID(0);
        assertThat(tracker.whenID(0).get().aborted()).isEqualTo(980);
    }

    @Test
    void aJobFileGivesHeadersAndTheCommandLineOverridesThem() throws IOException {
        List<String> seen = new CopyOnWriteArrayList<>();
        String site = site(request -> {
            List.of("A", "B", "C")
                    .forEach(name -> seen.addAll(request.getRequestHeaders().get(name)));
            return 200;
        });
        Files.writeString(root.resolve("headers.txt"), "# from Windows\r\n\r\n B :\u00a0two: 2 \r\n", UTF_16);
        Files.writeString(root.resolve("job.yaml"), """
                version: 1
                connections: 2
                headers: [{A: one, C: old}, "@headers.txt"]
                renditions: {small: {size: 20}}
                groups: [{sources: ["%s/a.jpg"]}]
                """.formatted(site));
        assertThat(counts(submit("--job ~/job.yaml --header c:new"))).isEqualTo("exit 0, 1 complete");
        assertThat(seen).containsExactly("one", "two: 2", "new");
    }

    @Test
    void aScenesPicturesAreFetchedWithTheHeadersAndTheirErrorsHideSecrets() throws IOException {
        String site = site(request -> request.getRequestHeaders().containsKey("X-Key")
                        && request.getRequestURI().getPath().equals("/good")
                ? 200
                : 403);
        Files.writeString(
                root.resolve("card.yaml"), "version: 1\ncanvas: 40x40\nlayers: [{type: image, file: '{photo}'}]\n");
        Files.write(
                root.resolve("rows.csv"),
                List.of("photo", site + "/good", site + "/bad?sig=hush", "http://u:hush@a b/"));
        Result result = submit("--scene ~/card.yaml --data ~/rows.csv --header X-Key:k");
        assertThat(counts(result)).as(result.err()).isEqualTo("exit 1, 1 complete, 2 errored");
        assertThat(result.out() + result.err())
                .contains("/bad?sig=***: the server answered 403")
                .doesNotContain("hush");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            --header hush | written as 'Name: value'
            --header X-Key: hush | X-Key has no value
            --header X-Key:hüsh | only printable ASCII
            --header Range:hush | Range cannot be set
            --header @~/headers.txt | headers.txt:2: a header is written
            --header @~/none.txt | none.txt: no such file
            --connections 0 | from 1 to 256
            --base http://u:hush@127.0.0.1:2/ | http://***@127.0.0.1:1/a.jpg?token=***: is not under --base
            ftp://u:hush@127.0.0.1/b.jpg | ftp://***@127.0.0.1/b.jpg
            http://127.0.0.1:1/a.jpg?token=hush2 | would both be written
            """)
    void aMistakeIsRefusedWithoutQuotingASecret(String arguments, String words) throws IOException {
        Files.writeString(root.resolve("headers.txt"), "A: b\nBearer hush\n");
        Result result = submit("http://u:hush@127.0.0.1:1/a.jpg?token=hush " + arguments);
        assertThat(result.exit()).isEqualTo(2);
        assertThat(result.out() + result.err()).contains(words).doesNotContain("hush", "hüsh");
    }
}
