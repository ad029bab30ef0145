package io.renderfarm.dist.bucket;

import static io.renderfarm.dist.rig.Submitted.counts;
import static io.renderfarm.dist.rig.Submitted.files;
import static io.renderfarm.dist.rig.Submitted.picture;
import static io.renderfarm.dist.rig.Submitted.summary;
import static io.renderfarm.dist.rig.Verbs.verb;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.renderfarm.api.Engine;
import io.renderfarm.api.Format;
import io.renderfarm.api.internal.Threads;
import io.renderfarm.api.internal.disk.NewFile;
import io.renderfarm.client.store.Location;
import io.renderfarm.client.store.bucket.BucketKey;
import io.renderfarm.client.store.bucket.Buckets;
import io.renderfarm.client.tracker.FarmTracker;
import io.renderfarm.client.tracker.ImageOutput;
import io.renderfarm.client.tracker.Rendition;
import io.renderfarm.client.tracker.Source;
import io.renderfarm.client.tracker.TrackedImage;
import io.renderfarm.dist.rig.Processes;
import io.renderfarm.dist.rig.Submitted;
import io.renderfarm.testkit.HttpRelay;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Jobs that read and write a bucket, on S3Proxy. What they should make is what the same job makes on a disk. */
class BucketTest extends BucketRig {
    private static final List<String> AWKWARD =
            List.of("a b.jpg", "a+b.jpg", "100%.png", "a%20b.JPG", "#1 & 2=3?.jpg", "x/写真/ж é😀.png", "[1]*;'~@:.jpeg");

    private void pictures(String... keys) throws IOException {
        for (String key : keys) {
            picture(stored.resolve(key));
        }
    }

    @Test
    void aJobWithAfterWaitsUntilItsFolderInTheBucketIsFree() throws Exception {
        pictures("in/a.jpg");
        String first = summary(submit("@/in -o ~/first")).get("/job");
        Closeable otherJob = new Buckets()
                .at(BucketKey.parse(s3 + "/out/.renderfarm/lock"))
                .lock()
                .orElseThrow();
        CompletableFuture<Processes.Result> second = CompletableFuture.supplyAsync(
                () -> submit("@/in -o @/out --after " + first), job -> Threads.start("job", job));
        try (otherJob) {
            await().atMost(Processes.PATIENCE)
                    .until(() -> second.isDone()
                            || verb("jobs").out().matches("(?s).* -> " + s3 + "/out/?\n +waiting for another job.*"));
            assertThat(stored.resolve("out/a.jpg")).doesNotExist();
        }
        assertThat(counts(second.get())).isEqualTo("exit 0, 1 complete");
    }

    @Test
    void awkwardKeysGiveWhatADiskGivesInEveryDirection() throws IOException {
        for (String name : AWKWARD) {
            picture(stored.resolve("in/" + name));
        }
        Files.copy(stored.resolve("in/a b.jpg"), stored.resolve("in/3f2a9c"));
        Files.writeString(stored.resolve("in/notes.txt"), "no picture");
        String job = " --size 40 --size 20";
        assertThat(counts(submit(stored.resolve("in") + " -o ~/plain" + job))).isEqualTo("exit 0, 8 complete");
        Map<String, String> expected = files(folder.resolve("plain"));

        assertThat(counts(submit("@/in -o @/wé+b" + job))).isEqualTo("exit 0, 8 complete");
        assertThat(files(stored.resolve("wé+b"))).isEqualTo(expected);
        assertThat(requests())
                .filteredOn(request -> !isBookkeeping(request))
                .hasSize(8 * 3)
                .allMatch(HttpRelay.Request::isPresigned);
        assertThat(counts(submit("@/in/ -o @/wé+b/" + job))).isEqualTo("exit 0, 8 skipped");
        assertThat(requests()).allMatch(BucketRig::isBookkeeping);

        assertThat(counts(submit("@/in -o ~/down" + job))).isEqualTo("exit 0, 8 complete");
        assertThat(files(folder.resolve("down"))).isEqualTo(expected);
        assertThat(counts(submit(stored.resolve("in") + " -o @/up" + job))).isEqualTo("exit 0, 8 complete");
        assertThat(files(stored.resolve("up"))).isEqualTo(expected);
    }

    @Test
    void objectsAreNamedAndTypedByWhatWasRendered() throws IOException {
        pictures("in/a.jpg", "in/b.png");
        String job = "@/in -o @/out --size 60x --size 500x --size 600x --name {name}-{width}.{ext} --manifest";
        assertThat(summary(submit(job))).containsEntry("/alsoWritten/0", s3 + "/out/manifest.json");
        assertThat(requests().stream()
                        .filter(request -> request.method().equals("PUT") && !isBookkeeping(request))
                        .map(request -> request.target().replaceAll(".*/out/|\\?.*", "") + " "
                                + request.header("Content-Type").orElseThrow())
                        .distinct())
                .containsExactlyInAnyOrder(
                        "a-60.jpg image/jpeg",
                        "a-120.jpg image/jpeg",
                        "b-60.png image/png",
                        "b-120.png image/png",
                        "manifest.json application/json");
        assertThat(Submitted.json(Files.readString(stored.resolve("out/manifest.json"))))
                .containsEntry("/images/1/srcset/png", "b-60.png 60w, b-120.png 120w");
        Processes.Result again = submit(job);
        assertThat(counts(again)).isEqualTo("exit 0, 2 skipped");
        assertThat(summary(again)).containsEntry("/alsoUpToDate/0", s3 + "/out/manifest.json");
    }

    @Test
    void globsListsAndJobFilesMixBucketsAndFiles() throws IOException {
        pictures("in/a.jpg", "in/b.png", "in/deep/c #1.jpg", "inner/d.jpg");
        picture(folder.resolve("e.jpg"));
        submit("@/in/*.JPG @/inner/d.jpg ~/e.jpg -o ~/one");
        assertThat(files(folder.resolve("one"))).containsOnlyKeys("a.jpg", "d.jpg", "e.jpg");
        submit("@/in/**/*.jpg --base @ -o ~/two");
        assertThat(files(folder.resolve("two"))).containsOnlyKeys("in/a.jpg", "in/deep/c #1.jpg");

        Files.writeString(
                folder.resolve("job.yaml"),
                "version: 1\noutput: %s/site\nrenditions: {small: {size: 20}}\ngroups:\n- sources: [%1$s/inner, e.jpg]\n"
                        .formatted(s3));
        assertThat(counts(submit("--job ~/job.yaml"))).isEqualTo("exit 0, 2 complete");
        assertThat(files(stored.resolve("site"))).containsOnlyKeys("small/d.jpg", "small/e.jpg");

        Files.write(folder.resolve("list.txt"), List.of(s3 + "/in/deep/c #1.jpg", "e.jpg", s3 + "/in/late +%41.jpg"));
        Processes.Result first = submit("--list ~/list.txt -o @/listed");
        assertThat(counts(first)).isEqualTo("exit 1, 2 complete, 1 errored");
        assertThat(summary(first))
                .containsEntry("/errors/0/source", s3 + "/in/late +%41.jpg")
                .containsEntry("/errors/0/reason", "no such object")
                .containsEntry("/failureList", s3 + "/listed/.renderfarm/failures.csv");
        pictures("in/late +%41.jpg");
        assertThat(counts(submit("--list @/listed/.renderfarm/failures.csv -o @/listed")))
                .isEqualTo("exit 0, 1 complete");
        assertThat(files(stored.resolve("listed"))).containsOnlyKeys("c #1.jpg", "e.jpg", "late +%41.jpg");
    }

    @Test
    void aListingOfSeveralPagesIsReadWhole() throws IOException {
        for (int i = 0; i < 12; i++) {
            pictures("in/p +%" + i + ".jpg");
        }
        // These lie among the pictures, and the first page ends in them.
        for (int i = 0; i < 1000; i++) {
            Files.writeString(stored.resolve("in/p +%5 " + i + ".txt"), "x");
        }
        assertThat(counts(submit("@/in -o ~/out --size 9"))).isEqualTo("exit 0, 12 complete");
        assertThat(requests()).anyMatch(request -> request.target().contains("continuation-token="));
    }

    @Test
    void markersArePassedOverAndNoKeyLeadsOutsideOut() throws IOException {
        pictures("in/good.jpg");
        listAs(
                "in/",
                "in/",
                "in/../../up.jpg",
                "in/./dot.jpg",
                "in/.renderfarm/x.jpg",
                "in/a/../../b.jpg",
                "in/d.jpg/",
                "in/good.jpg",
                "in/nul\0.jpg",
                "in/old_$folder$");
        Processes.Result result = submit("@/in -o ~/deep/er/out");
        assertThat(counts(result)).isEqualTo("exit 1, 1 complete, 4 errored");
        assertThat(summary(result).get("/errors/0/reason")).contains("cannot name an output");
        assertThat(files(folder).keySet())
                .filteredOn(name -> !name.startsWith("deep/er/out/.renderfarm/"))
                .containsExactly("deep/er/out/good.jpg");

        listAs("in/", "in/" + folder + "/rooted.jpg");
        assertThat(submit("@/in -o ~/out --dry-run").out()).contains(folder + "/out" + folder + "/rooted.jpg");
    }

    @Test
    void noSourceIsOverwrittenOrTakenForAnOutput() throws IOException {
        pictures("in/a.jpg");
        Map<String, String> before = files(stored);
        assertThat(submit("@/in -o @/in/").err()).contains("is both the input and the output folder");
        assertThat(submit("@/in/a.jpg -o @/in").err()).contains("would overwrite a source");
        assertThat(submit("@/in -o @ --name x/../in//{file}").err())
                .containsPattern("would overwrite a source|outside");
        assertThat(submit("@/in -o @ --name in/{name}.{ext}").err()).contains("would overwrite a source");
        assertThat(files(stored)).isEqualTo(before);

        assertThat(counts(submit("@/in -o @/in/small --size 9"))).isEqualTo("exit 0, 1 complete");
        assertThat(counts(submit("@/in -o @/in/small --size 9"))).isEqualTo("exit 0, 1 skipped");
    }

    @Test
    void aWriteThatLandsLateIsNotTakenForDone() throws IOException {
        pictures("in/a.bmp");
        submit("@/in -o @/out -f flip");
        HttpRelay.Request stale = requests().stream()
                .filter(request -> request.isPresigned() && request.method().equals("PUT"))
                .findFirst()
                .orElseThrow();
        submit("@/in -o @/out -f flop");
        Map<String, String> right = files(stored.resolve("out"));

        relay.forward(stale);
        assertThat(files(stored.resolve("out")).get("a.bmp"))
                .hasSameSizeAs(right.get("a.bmp"))
                .isNotEqualTo(right.get("a.bmp"));
        assertThat(counts(submit("@/in -o @/out -f flop"))).isEqualTo("exit 0, 1 complete");
        assertThat(files(stored.resolve("out"))).isEqualTo(right);
    }

    @Test
    void shardsResumeEachOtherAndWhatChangedIsMadeAgainOrPruned() throws IOException {
        pictures("in/a.jpg", "in/b.jpg", "in/c.jpg", "in/d.jpg", "in/e.jpg", "out/theirs.jpg");
        submit("@/in -o @/out --shard 0/2");
        submit("@/in -o @/out --shard 1/2");
        assertThat(counts(submit("@/in -o @/out"))).isEqualTo("exit 0, 5 skipped");

        Files.copy(stored.resolve("in/e.jpg"), stored.resolve("in/a.jpg"), StandardCopyOption.REPLACE_EXISTING);
        Files.delete(stored.resolve("out/b.jpg"));
        Files.delete(stored.resolve("in/c.jpg"));
        assertThat(counts(submit("@/in -o @/out --prune"))).isEqualTo("exit 0, 2 complete, 2 skipped");
        assertThat(files(stored.resolve("out"))).containsOnlyKeys("a.jpg", "b.jpg", "d.jpg", "e.jpg", "theirs.jpg");
        assertThat(stored.resolve("out/a.jpg")).hasSameBinaryContentAs(stored.resolve("out/e.jpg"));

        for (int run = 0; run < 3; run++) {
            submit("@/in -o @/forced --force");
        }
        assertThat(Files.readAllLines(stored.resolve("forced/.renderfarm/journal")))
                .hasSize(1 + 2 * 4);
    }

    @Test
    void anObjectInTheWayIsCopiedAsideByTheServerAndTheJobsOwnIsNot() throws IOException {
        pictures("web/a.jpg", "web/b.jpg");
        Files.writeString(Files.createDirectory(stored.resolve("photos")).resolve("a.jpg"), "an original");
        Map<String, String> originals = files(stored.resolve("photos"));
        String job = "@/web -o @/photos -f resize=20x20";

        assertThat(summary(submit(job + " --dry-run")))
                .containsEntry("/replaced/0", s3 + "/photos/a.jpg")
                .doesNotContainKey("/replaced/1");
        assertThat(submit(job + " --existing fail").exit()).isEqualTo(2);
        assertThat(counts(submit(job + " --existing keep"))).isEqualTo("exit 0, 1 complete, 1 skipped");
        String backups = summary(submit(job)).get("/backupFolder");

        assertThat(files(stored.resolve(backups.substring(s3.length() + 1)))).isEqualTo(originals);
        assertThat(requests())
                .noneMatch(request ->
                        request.method().equals("GET") && request.target().endsWith("/photos/a.jpg"));
        assertThat(summary(submit(job + " -f flip")))
                .containsEntry("/complete", "2")
                .doesNotContainKey("/replaced/0");
    }

    @Test
    void whatAKilledRunUploadedIsNeitherMadeAgainNorLeftBehind() throws IOException {
        assumeTrue(
                Files.getFileStore(stored).supportsFileAttributeView("user"),
                "S3Proxy keeps metadata in extended attributes");
        pictures("in/a.jpg", "in/secret plan.jpg");
        relay.follow(
                request -> request.method().equals("PUT") && request.target().endsWith("/journal")
                        ? HttpRelay.refusal(403, "InvalidAccessKeyId", "No.")
                        : relay.forward(request));
        assertThat(counts(submit("@/in -o @/out"))).isEqualTo("exit 1, 2 complete");
        assertThat(requests().stream().flatMap(request -> request.header("x-amz-meta-renderfarm").stream()))
                .hasSize(2)
                .noneMatch(note -> note.contains("secret"));
        relay.follow(relay::forward);
        Files.delete(stored.resolve("in/secret plan.jpg"));
        Files.copy(stored.resolve("out/a.jpg"), stored.resolve("out/my copy.jpg"), StandardCopyOption.COPY_ATTRIBUTES);

        assertThat(counts(submit("@/in -o @/out --prune"))).isEqualTo("exit 0, 1 skipped");
        assertThat(files(stored.resolve("out"))).containsOnlyKeys("a.jpg", "my copy.jpg");
    }

    @Test
    void betweenTwoAttemptsOnlyTheJobsOwnUploadIsReplacedWithoutABackup() throws IOException {
        assumeTrue(
                Files.getFileStore(stored).supportsFileAttributeView("user"),
                "S3Proxy keeps metadata in extended attributes");
        pictures("in/lost.jpg", "in/taken.jpg");
        Map<String, Integer> failedUploads = new ConcurrentHashMap<>();
        // The first upload of each fails. One has arrived all the same, and a user's object of its size takes the
        // other's place.
        relay.follow(request -> {
            Matcher output = Pattern.compile("/out/(\\w+\\.jpg)\\?").matcher(request.target());
            if (!request.method().equals("PUT")
                    || !output.find()
                    || failedUploads.putIfAbsent(output.group(1), request.body().length) != null) {
                return relay.forward(request);
            } else if (output.group(1).equals("lost.jpg")) {
                relay.forward(request);
            } else {
                Files.write(stored.resolve("out/taken.jpg"), new byte[request.body().length]);
            }
            return HttpRelay.refusal(400, "ExpiredToken", "The provided token has expired.");
        });

        Processes.Result result = submit("@/in -o @/out");

        assertThat(counts(result)).isEqualTo("exit 0, 2 complete");
        assertThat(summary(result))
                .containsEntry("/replaced/0", s3 + "/out/taken.jpg")
                .doesNotContainKey("/replaced/1");
        assertThat(stored.resolve(summary(result).get("/backupFolder").substring(s3.length() + 1) + "/taken.jpg"))
                .hasBinaryContent(new byte[failedUploads.get("taken.jpg")]);
    }

    @Test
    void objectsThatWereUploadedAgainAreNotRenderedAndOtherJobsOutputsAreNoSources() throws IOException {
        pictures("in/a.jpg", "in/(1) b.jpg");
        submit("@/in -o @/in/web");
        assertThat(summary(submit("@/in -o @/in/thumbs --size 9")))
                .containsEntry("/total", "2")
                .containsEntry("/passedOverKinds/outputs", "2");
        Files.setLastModifiedTime(stored.resolve("in/a.jpg"), FileTime.fromMillis(5000));

        assertThat(counts(submit("@/in -o @/in/web"))).isEqualTo("exit 0, 2 skipped");
    }

    @Test
    void aLongJournalIsKeptInPartsAndReadAsOne() throws IOException {
        Location file = new Buckets().at(BucketKey.parse(s3 + "/state/journal"));
        StringBuilder written = new StringBuilder();
        for (int run = 0; run < 3; run++) {
            try (OutputStream out = file.append()) {
                for (int batch = 0; batch < 2; batch++) {
                    String lines = (run + " " + batch + "\n").repeat(25_000);
                    written.append(lines);
                    out.write(lines.getBytes(UTF_8));
                    out.flush();
                }
            }
        }
        assertThat(stored.resolve("state").toFile().list()).containsOnly("journal", "journal.part-000001");
        assertThat(file.parent().list()).containsExactly("journal");
        try (InputStream in = file.read()) {
            assertThat(new String(in.readAllBytes(), UTF_8).contentEquals(written))
                    .isTrue();
        }
        file.draft("shorter").publish(file, NewFile.Content.of(new byte[] {'\n'}));
        assertThat(stored.resolve("state").toFile().list()).containsExactly("journal");
    }

    @Test
    void aLargeFileGoesUpInPiecesAndAppearsWholeOrNotAtAll() throws IOException {
        byte[] content = new byte[9 << 20];
        new Random(1).nextBytes(content);
        Location file = new Buckets().at(BucketKey.parse(s3 + "/manifest.json"));
        file.draft("first").publish(file, NewFile.Content.of(content));
        assertThat(Arrays.mismatch(Files.readAllBytes(stored.resolve("manifest.json")), content))
                .isEqualTo(-1);
        assertThat(requests()).extracting(request -> request.body().length).allMatch(size -> size <= 8 << 20);

        relay.follow(request -> request.target().contains("partNumber=2")
                ? HttpRelay.refusal(403, "AccessDenied", "No.")
                : relay.forward(request));
        assertThatIOException()
                .isThrownBy(() -> file.draft("second").publish(file, NewFile.Content.of(new byte[content.length])))
                .withMessageContaining("access is denied");
        assertThat(stored.toFile().list()).containsExactly("manifest.json");
        assertThat(Arrays.mismatch(Files.readAllBytes(stored.resolve("manifest.json")), content))
                .isEqualTo(-1);
    }

    @Test
    void theUsualFilesBesidePicturesArePassedOverAsOnADisk() throws IOException {
        pictures("in/a.jpg");
        Files.copy(stored.resolve("in/a.jpg"), stored.resolve("in/readme2"));
        for (String name : List.of("README", "License", "SHA256SUMS", "_SUCCESS", "Makefile")) {
            Files.writeString(stored.resolve("in/" + name), "no picture");
        }
        for (String job : List.of("@/in -o ~/down", stored.resolve("in") + " -o ~/plain")) {
            assertThat(counts(submit(job))).as(job).isEqualTo("exit 0, 2 complete");
        }
    }

    @Test
    void aBusyServerCutConnectionsAndExpiredSignaturesLoseNothing() throws IOException {
        pictures("in/a.jpg");
        submit(stored.resolve("in") + " -o ~/plain");
        Map<String, Integer> tries = new ConcurrentHashMap<>();
        relay.follow(request -> {
            int count =
                    tries.merge(request.method() + request.target().replaceFirst("\\?X-Amz.*", ""), 1, Integer::sum);
            boolean small = request.isPresigned() || request.target().contains("prefix=in%2F");
            if (count == 1 && small) {
                return HttpRelay.refusal(503, "SlowDown", "Please reduce your request rate.");
            } else if (count == 2 && (small || request.target().endsWith("/journal"))) {
                return HttpRelay.cut(relay.forward(request));
            } else if (count == 3 && request.isPresigned()) {
                return HttpRelay.refusal(403, "AccessDenied", "Request has expired");
            }
            return relay.forward(request);
        });
        assertThat(counts(submit("@/in -o @/out"))).isEqualTo("exit 0, 1 complete");
        assertThat(files(stored.resolve("out"))).isEqualTo(files(folder.resolve("plain")));
        tries.replaceAll((request, count) -> 1);
        assertThat(counts(submit("@/in -o @/out"))).isEqualTo("exit 0, 1 skipped");
    }

    @Test
    void aWrongBucketOrRegionStopsTheJobAtTheFirstRequest() throws IOException {
        picture(folder.resolve("a.jpg"));
        assertThat(submit("s3://absent/in -o ~/out").err()).contains("s3://absent/in", "there is no such bucket");
        assertThat(submit("~/a.jpg -o s3://absent/out").err()).contains("s3://absent/out", "there is no such bucket");
        assertThat(submit("@/nothing -o ~/out").err()).contains("no such object or folder");
        requests();
        relay.follow(request -> HttpRelay.refusal(
                400, "AuthorizationHeaderMalformed", "the region 'us-east-1' is wrong; expecting 'eu-west-3'"));
        Files.write(folder.resolve("list.txt"), List.of(s3 + "/a.jpg", s3 + "/b.jpg"));
        Processes.Result result = submit("--list ~/list.txt -o ~/out");
        assertThat(result.exit()).isEqualTo(2);
        assertThat(result.err())
                .contains("another region", "AWS_REGION=eu-west-3")
                .hasLineCount(1);
        assertThat(requests()).hasSize(1);
        assertThat(folder.resolve("out")).doesNotExist();
    }

    @ParameterizedTest
    @CsvSource({"GET,InvalidAccessKeyId,does not know the access key", "PUT,AccessDenied,access is denied"})
    void credentialsThatFailUnderWayStopTheJobAndErrorNoPicture(String method, String code, String cause)
            throws IOException {
        pictures("in/a.jpg", "in/b.jpg", "in/c.jpg");
        relay.follow(request -> request.isPresigned() && request.method().equals(method)
                ? HttpRelay.refusal(403, code, "No.")
                : relay.forward(request));
        Processes.Result result = submit("@/in -o @/out");
        assertThat(counts(result)).isEqualTo("exit 1, 3 aborted");
        assertThat(result.err()).contains(cause).doesNotContain("X-Amz");
    }

    @Test
    void oneDeniedObjectIsOneError() throws IOException {
        pictures("in/a.jpg", "in/private.jpg");
        relay.follow(request -> request.target().contains("/private.jpg")
                ? HttpRelay.refusal(403, "AccessDenied", "Access Denied")
                : relay.forward(request));
        assertThat(counts(submit("@/in -o @/out"))).isEqualTo("exit 1, 1 complete, 1 errored");
    }

    @Test
    void credentialsThatMayListButNotReadStopTheJob() throws IOException {
        Files.createDirectory(stored.resolve("in"));
        for (int i = 0; i < 200; i++) {
            Files.writeString(stored.resolve("in/" + i + ".jpg"), "never read");
        }
        relay.follow(request -> request.isPresigned()
                ? HttpRelay.refusal(403, "AccessDenied", "Access Denied")
                : relay.forward(request));
        Processes.Result result = submit("@/in -o ~/out");
        assertThat(Integer.parseInt(summary(result).get("/errored"))).isLessThan(50);
        assertThat(summary(result).get("/stopped")).contains("access is denied");
    }

    @Test
    void cancellingDoesNotWaitForAnUploadThatHangs() throws Exception {
        CountDownLatch uploading = new CountDownLatch(1);
        relay.follow(request -> {
            uploading.countDown();
            Thread.sleep(Long.MAX_VALUE);
            return new byte[0];
        });
        try (FarmTracker tracker = FarmTracker.builder().engine(Engine.JAVA).open()) {
            Source source = Source.of(picture(folder.resolve("a.png")));
            tracker.addImage(source, 0, Rendition.of().toBucket(URI.create(s3 + "/a.png")));
            tracker.checkAll(true);
            assertThat(uploading.await(1, TimeUnit.MINUTES)).isTrue();
            tracker.cancelAll();
            tracker.waitForAll(20_000);
            assertThat(tracker.statusAll(false)).isEqualTo(FarmTracker.ABORTED);
        }
    }

    @Test
    void whatNeedsADiskIsRefusedBeforeTheStart() throws IOException {
        picture(folder.resolve("a.jpg"));
        Files.writeString(folder.resolve("scene.yaml"), "version: 1\ncanvas: 20x20\nframes: 2\nlayers: []\n");
        for (String job : List.of(
                "~/a.jpg -o @/out --report",
                "~/a.jpg -o @/out --keep-dates",
                "~/a.jpg -o ~/out --report=@/report.html",
                "--scene ~/scene.yaml -o @/out --gif ~/a.gif",
                "--scene ~/scene.yaml -o ~/out --gif @/a.gif",
                "--job @/job.yaml")) {
            Processes.Result result = submit(job);
            assertThat(result.exit()).as(job).isEqualTo(2);
            assertThat(result.err()).as(job).contains("bucket");
        }
        assertThat(stored).isEmptyDirectory();
        assertThat(counts(submit("--scene ~/scene.yaml -o @/frames"))).isEqualTo("exit 0, 2 complete");
    }

    @Test
    void aProgramReadsAndWritesObjects() throws Exception {
        pictures("in/a b.png");
        Source source = Source.of(URI.create(s3 + "/in/a%20b.png"));
        URI target = URI.create(s3 + "/out/a%23.bmp");
        try (FarmTracker tracker = FarmTracker.builder().engine(Engine.JAVA).open()) {
            TrackedImage image = tracker.addImage(
                    source,
                    0,
                    List.of(
                            Rendition.of("flop").toBucket(target),
                            Rendition.of("flop").format(Format.BMP)));
            tracker.addImage(
                    source, 1, List.of(Rendition.of().toBucket(source.url().orElseThrow())));
            tracker.waitForAll();

            List<ImageOutput> outputs = image.future().get().outputs();
            assertThat(outputs.get(0).url()).contains(target);
            assertThat(stored.resolve("out/a#.bmp"))
                    .hasBinaryContent(outputs.get(0).bytes())
                    .hasBinaryContent(outputs.get(1).bytes());
            assertThat(outputs.get(0).image().getRGB(119, 0)).isEqualTo(0xffff0000);
            assertThat(tracker.getErrorsID(1).get(0).reason()).contains("never overwritten");
        }
    }
}
