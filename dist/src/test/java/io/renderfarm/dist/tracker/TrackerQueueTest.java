package io.renderfarm.dist.tracker;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.renderfarm.api.internal.spi.Service;
import io.renderfarm.api.wire.JobOrder;
import io.renderfarm.api.wire.JobSummary;
import io.renderfarm.client.cli.Main;
import io.renderfarm.client.registry.FarmJobs;
import io.renderfarm.client.tracker.FarmTracker;
import io.renderfarm.client.tracker.Rendition;
import io.renderfarm.client.tracker.Source;
import io.renderfarm.dist.rig.Batch;
import io.renderfarm.dist.rig.Farms;
import io.renderfarm.dist.rig.TrickFilter;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Priority, pausing and the history, as a Java program meets them. */
@Timeout(120)
class TrackerQueueTest {
    private static final Duration PATIENCE = Duration.ofMinutes(1);

    @TempDir
    Path folder;

    private final Farms farms = new Farms();

    @AfterEach
    void stop() throws Exception {
        farms.close();
    }

    private FarmTracker start(FarmTracker tracker, int first, int last) {
        for (int number = first; number <= last; number++) {
            tracker.addImage(Source.of(TrickFilter.picture(number, 10)), 0, Rendition.of("trick=" + folder));
        }
        tracker.checkAll(true);
        return tracker;
    }

    private FarmJobs listed() throws IOException {
        return farms.own(FarmJobs.at(farms.registry().address(), null));
    }

    @ParameterizedTest
    @EnumSource
    void whatRunsAtAPauseFinishesAndTheRestWaitsForTheResume(Farms.Kind kind) throws Exception {
        FarmTracker tracker = farms.tracker(kind, 1);
        Path hold = Files.createFile(folder.resolve("hold-1"));
        start(tracker, 1, 1);
        await().atMost(PATIENCE).until(() -> TrickFilter.started(folder).contains(1));

        tracker.pause();
        start(tracker, 2, 4);
        Files.delete(hold);
        await().atMost(PATIENCE).until(() -> tracker.countsAll().complete() == 1);

        assertThat(tracker.waitForAll(300)).isFalse();
        assertThat(tracker.isPaused()).isTrue();
        assertThat(tracker.countsAll().loading()).isEqualTo(3);

        tracker.resume();
        assertThat(tracker.waitForAll(0)).isTrue();
        assertThat(TrickFilter.started(folder)).containsExactly(1, 2, 3, 4);
    }

    @Test
    void aProgramsPriorityCountsOnTheWorker() throws Exception {
        Service worker = farms.worker("one", 1);
        Path hold = Files.createFile(folder.resolve("hold-1"));
        FarmTracker high = start(farms.own(farms.remote().priority(1).open()), 1, 2);
        await().atMost(PATIENCE).until(() -> TrickFilter.started(folder).contains(1));
        FarmTracker plain = start(farms.own(farms.remote().open()), 11, 11);
        await().atMost(PATIENCE).until(() -> Farms.status(worker).queued() == 2);

        Files.delete(hold);

        assertThat(high.waitForAll(0) && plain.waitForAll(0)).isTrue();
        assertThat(TrickFilter.started(folder)).containsExactly(1, 2, 11);
    }

    @Test
    void theProgramCanUndoTheFarmsPauseAndAPausedJobCanBeCancelled() throws Exception {
        FarmTracker tracker = farms.tracker(Farms.Kind.RMI, 1);
        FarmJobs farm = listed();
        tracker.addImage(Source.of(new byte[] {1}).named("http://me:hunter2@127.0.0.1/a.jpg"), 3, List.of());
        tracker.waitForAll();
        await().atMost(PATIENCE).until(() -> farm.order(tracker.job(), JobOrder.PAUSE));
        await().atMost(PATIENCE).until(() -> farm.all().get(0).state() == JobSummary.State.PAUSED);
        assertThat(tracker.isPaused()).isTrue();

        await().atMost(PATIENCE).until(() -> {
            tracker.resume();
            return farm.all().get(0).state() == JobSummary.State.RUNNING;
        });
        tracker.pause();
        start(tracker, 1, 2);
        assertThat(farm.order(tracker.job(), JobOrder.CANCEL)).isTrue();
        tracker.waitForAll();
        tracker.close();

        await().atMost(PATIENCE).until(() -> farm.all().get(0).state() == JobSummary.State.ENDED);
        JobSummary job = farm.all().get(0);
        assertThat(job.exitCode()).isOne();
        assertThat(job.stopped()).endsWith("was cancelled");
        assertThat(job.all().aborted()).isEqualTo(2);
        assertThat(job.errors()).extracting(JobSummary.Errored::source).containsExactly("http://***@127.0.0.1/a.jpg");
    }

    @Test
    void aReportsPreviewsAreNeitherCountedNorListed() throws Exception {
        Service worker = farms.worker("one", 1);
        StringWriter said = new StringWriter();

        int exit = Main.run(
                new PrintWriter(said),
                new PrintWriter(said),
                "submit",
                Batch.photos(folder.resolve("in"), 3).toString(),
                "-o",
                folder + "/out",
                "--registry=" + farms.registry().address(),
                "--report");

        assertThat(exit).as(said.toString()).isZero();
        // That is how every JPEG file begins, in Base64.
        assertThat(Files.readString(folder.resolve("out/report.html")).split("/9j/", -1))
                .hasSizeGreaterThan(3);
        assertThat(Farms.status(worker).completed()).isEqualTo(3);
        assertThat(listed().all()).hasSize(1);
    }
}
