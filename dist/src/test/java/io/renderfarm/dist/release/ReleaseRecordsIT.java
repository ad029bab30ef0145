package io.renderfarm.dist.release;

import static io.renderfarm.dist.rig.Batch.json;
import static io.renderfarm.dist.rig.Batch.succeeded;
import static io.renderfarm.dist.rig.Submitted.counts;
import static io.renderfarm.dist.rig.Submitted.summary;
import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.dist.rig.Batch;
import io.renderfarm.dist.rig.PictureSite;
import io.renderfarm.dist.rig.Processes;
import io.renderfarm.dist.rig.Running;
import io.renderfarm.dist.rig.Submitted;
import io.renderfarm.testkit.S3Server;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * What came after the first release still opens whole: the journal's details, the manifest, a job's record on its
 * machine, and the registry's history.
 */
@ParameterizedClass(allowZeroInvocations = true)
@MethodSource("releasesWithRecords")
class ReleaseRecordsIT {
    private static final List<Object> JOB = List.of("submit", "photos", "--size", 48, "--size", 24, "--json");

    @Parameter
    Release build;

    @TempDir
    Path folder;

    @AutoClose
    private Release.Command release;

    @AutoClose
    private Release.Command today;

    static List<Release> releasesWithRecords() {
        return Release.all().stream()
                .filter(each ->
                        each.folder().isEmpty() || Files.exists(each.checkout().resolve("docs/overnight.md")))
                .toList();
    }

    @BeforeEach
    void start() throws IOException {
        release = build.commandIn(folder);
        today = Release.todayIn(folder);
        Submitted.picture(folder.resolve("photos/a.jpg"));
        Submitted.picture(folder.resolve("photos/trip 100%/Göreme.png"));
    }

    private Path brokenSource() throws IOException {
        return Files.writeString(folder.resolve("photos/=late, \"b\".png"), "not a picture yet");
    }

    /** Every field that the release prints has the same value today. */
    private static void assertHolds(Processes.Result today, Processes.Result release) {
        assertThat(today.exit()).as("%s", today).isEqualTo(release.exit());
        assertThat(summary(today)).containsAllEntriesOf(summary(release));
    }

    @Test
    void theManifestIsMadeAgainFromTheJournalWithoutFetchingASource() throws IOException {
        AtomicInteger requests = new AtomicInteger();
        try (PictureSite site = new PictureSite(folder, request -> {
            requests.incrementAndGet();
            return 200;
        })) {
            List<Object> job = List.of(JOB, site.base + "/web.jpg", "-o", "out", "--manifest");
            List<Object> sized = List.of("--format", "jpg,png", "--name", "{dir}/{name}-{width}x{height}");
            succeeded(release.run(job, sized));
            Path manifest = folder.resolve("out/manifest.json");
            Map<String, String> released = Submitted.json(Files.readString(manifest));
            assertThat(released).containsEntry("/version", "1").containsKey("/images/2/thumbhash");

            assertThat(counts(today.run(job, sized))).isEqualTo("exit 0, 3 skipped");
            assertThat(Submitted.json(Files.readString(manifest))).containsAllEntriesOf(released);
            Files.delete(manifest);
            assertThat(counts(today.run(job, sized))).isEqualTo("exit 0, 3 skipped");

            assertThat(Submitted.json(Files.readString(manifest))).containsAllEntriesOf(released);
            assertThat(requests).hasValue(1);
        }
    }

    @Test
    void theJournalStillTellsWhichJobMadeAnOutputSoThatOnlyItsOwnArePruned() throws IOException {
        Submitted.picture(folder.resolve("others/c.jpg"));
        succeeded(release.run(JOB, "-o", "out", "--manifest"));
        succeeded(release.run("submit", "others", "--size", 48, "-o", "out"));
        Files.delete(folder.resolve("photos/a.jpg"));

        assertThat(counts(today.run(JOB, "-o", "out", "--manifest", "--prune"))).isEqualTo("exit 0, 1 skipped");

        assertThat(Batch.outputs(folder.resolve("out")))
                .containsOnlyKeys("48/trip 100%/Göreme.png", "24/trip 100%/Göreme.png", "48/c.jpg", "manifest.json");
        assertThat(folder.resolve("out/manifest.json"))
                .content()
                .contains("reme.png")
                .doesNotContain("a.jpg");
    }

    @Test
    void aJournalInABucketIsStillUpToDate(@TempDir Path home) throws Exception {
        try (S3Server server = new S3Server(home)) {
            server.bucket("kept");
            S3Server.environment(server.port()).forEach(release.processes::env);
            S3Server.environment(server.port()).forEach(today.processes::env);
            succeeded(release.run(JOB, "-o", "s3://kept/out"));

            assertThat(counts(today.run(JOB, "-o", "s3://kept/out"))).isEqualTo("exit 0, 2 skipped");
        }
    }

    @Test
    void anAnimationsFramesAndItsGifAreNotMadeAgain() throws IOException {
        Path scene = build.checkout().resolve("examples/animation/flight.yaml");
        List<Object> job = List.of("submit", "--scene", scene, "--frames", "1-2", "--size", 64, "-o", "out", "--json");
        succeeded(release.run(job, "--gif", "out/flight.gif"));
        Object made = Files.getLastModifiedTime(folder.resolve("out/flight.gif"));

        assertThat(counts(today.run(job, "--gif", "out/flight.gif"))).isEqualTo("exit 0, 2 skipped");
        assertThat(Files.getLastModifiedTime(folder.resolve("out/flight.gif"))).isEqualTo(made);
    }

    @Test
    void aShardsFailureListIsRetriedAndTheWholeJobIsThenUpToDate() throws IOException {
        Path source = brokenSource();
        Processes.Result zeroth = release.run(JOB, "-o", "out", "--shard", "0/2");
        Processes.Result first = release.run(JOB, "-o", "out", "--shard", "1/2");
        assertThat(zeroth.exit() + first.exit()).isOne();
        String list = "out/.renderfarm/failures-" + first.exit() + "-of-2.csv";
        Submitted.picture(source);

        assertThat(counts(today.run("submit", "--list", list, "--size", 48, "--size", 24, "-o", "out", "--json")))
                .isEqualTo("exit 0, 1 complete");
        assertThat(counts(today.run(JOB, "-o", "out"))).isEqualTo("exit 0, 3 skipped");
    }

    @Test
    void aJobsRecordIsListedWholeAndResumedWithItsPipedList() throws IOException {
        Path source = brokenSource();
        Processes.Result failed = release.start("submit", "--list", "-", "--size", 48, "-o", "out", "--json")
                .input("photos/a.jpg\n" + folder.relativize(source) + "\n")
                .waitFor();
        assertThat(counts(failed)).isEqualTo("exit 1, 1 complete, 1 errored");
        String name = summary(failed).get("/job");
        Processes.Result listed = release.run("jobs", "--json");
        assertThat(summary(listed)).containsEntry("/jobs/0/job", name).containsEntry("/jobs/0/state", "ended");

        assertHolds(today.run("jobs", "--json"), listed);
        assertHolds(today.run("wait", name, "--json"), release.run("wait", name, "--json"));
        Submitted.picture(source);
        succeeded(today.run("resume", name));

        Processes.Result resumed = today.run("wait", name, "--json");
        assertThat(counts(resumed)).isEqualTo("exit 0, 1 complete, 1 skipped");
        assertThat(summary(resumed)).containsEntry("/submitted", summary(listed).get("/jobs/0/submitted"));
    }

    @Test
    void theRegistrysHistoryIsListedWhole() throws IOException {
        brokenSource();
        List<Object> registry = List.of("registry", "--bind", "127.0.0.1", "--port", 0, "--history", "history.jsonl");
        Running old = release.start(registry);
        List<Object> farm = List.of("--registry", old.address());
        release.start("worker", farm, "--bind", "127.0.0.1", "--slots", 1).awaitReady();
        assertThat(release.run(JOB, "-o", "out", farm, "--priority", -1).exit()).isOne();
        succeeded(release.run("submit", "photos/a.jpg", "-o", "one", farm));
        Processes.Result listed = release.run("jobs", "--json", farm);
        assertThat((List<?>) json(listed.out()).get("jobs")).hasSize(2);
        old.signal("TERM");
        old.waitFor();

        Running current = today.start(registry);

        assertHolds(today.run("jobs", "--json", "--registry", current.address()), listed);
        assertThat(folder.resolve("history.jsonl.damaged")).doesNotExist();
    }
}
