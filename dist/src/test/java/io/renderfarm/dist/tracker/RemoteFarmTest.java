package io.renderfarm.dist.tracker;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.sun.net.httpserver.HttpServer;
import io.renderfarm.api.Cause;
import io.renderfarm.api.Filter;
import io.renderfarm.api.Status;
import io.renderfarm.api.internal.net.Connection;
import io.renderfarm.api.internal.net.ListenSettings;
import io.renderfarm.api.internal.spi.Service;
import io.renderfarm.api.wire.Directory;
import io.renderfarm.api.wire.JobOrder;
import io.renderfarm.api.wire.Tally;
import io.renderfarm.client.tracker.Counts;
import io.renderfarm.client.tracker.FarmTracker;
import io.renderfarm.client.tracker.FarmUnavailableException;
import io.renderfarm.client.tracker.ImageError;
import io.renderfarm.client.tracker.Rendition;
import io.renderfarm.client.tracker.Source;
import io.renderfarm.client.tracker.TrackedImage;
import io.renderfarm.dist.rig.Farms;
import io.renderfarm.dist.rig.Processes;
import io.renderfarm.dist.rig.TrickFilter;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** What only a tracker on a registry meets: several workers, several clients, a network, shares and URLs. */
@Timeout(180)
class RemoteFarmTest {
    @TempDir
    Path folder;

    private final Farms farms = new Farms();

    @AfterEach
    void stop() throws Exception {
        farms.close();
    }

    private TrackedImage add(FarmTracker tracker, int number, int id) {
        return tracker.addImage(
                Source.of(TrickFilter.picture(number, 2)),
                id,
                Rendition.of(List.of(Filter.of("trick", folder.toString()))));
    }

    private void awaitStarted(int count) {
        await().atMost(Duration.ofMinutes(1))
                .until(() -> TrickFilter.started(folder).size() >= count);
    }

    private Wire workerBehindWire(List<Path> shares) throws IOException {
        Wire wire = farms.own(new Wire());
        farms.worker(Farms.settings("wired", 1, shares, List.of()), wire.listen());
        return wire;
    }

    @Test
    void aWorkerThatJoinsMidJobTakesEvenWhatWaitedOnAnother() throws Exception {
        FarmTracker tracker = farms.tracker(Farms.Kind.RMI, 1);
        Files.createFile(folder.resolve("hold-9"));
        add(tracker, 9, 0);
        TrackedImage behind = add(tracker, 1, 0);
        tracker.checkAll(true);
        awaitStarted(1);
        farms.worker("late", 1);
        assertThat(behind.future().get().worker()).isEqualTo("late");
        assertThat(TrickFilter.started(folder)).containsExactly(9, 1);
    }

    @Test
    void acrossWorkersUrgentImagesAllGetASlotBeforeAnyFurtherOther() throws Exception {
        farms.worker("two", 2);
        FarmTracker tracker = farms.tracker(Farms.Kind.RMI, 1);
        Path hold = Files.createFile(folder.resolve("hold-0"));
        IntStream.range(0, 200).forEach(i -> add(tracker, 5, 5));
        tracker.checkID(5, true);
        awaitStarted(3);
        IntStream.range(0, 10)
                .forEach(i -> tracker.addImage(
                        Source.of(TrickFilter.picture(1, 2)),
                        0,
                        Rendition.of(List.of(Filter.of("trick", folder.toString(), "urgent" + i)))));
        CompletableFuture<Counts> urgent = tracker.whenID(0);
        // Three are sent only once the three that waited behind the slots have been recalled.
        await().atMost(Duration.ofMinutes(1)).until(() -> TrickFilter.marks(folder) >= 3);
        Files.delete(hold);
        assertThat(urgent.get().complete()).isEqualTo(10);
        assertThat(tracker.waitForAll(0)).isTrue();
        // The last three urgent ones may still be on their way to the filter as the next ID follows them into a slot.
        assertThat(TrickFilter.started(folder).subList(3, 11)).containsOnly(1);
    }

    @Test
    void aLostReplyLosesNoResultAndRepeatsNoWork() throws Exception {
        Wire wire = workerBehindWire(List.of());
        FarmTracker tracker = farms.own(farms.remote().open());
        wire.next.set(Wire.Mishap.LOSE);
        assertThat(add(tracker, 7, 0).future().get().outputs().get(0).image().getWidth())
                .isEqualTo(7);
        assertThat(wire.next).hasValue(Wire.Mishap.NONE);
        assertThat(TrickFilter.started(folder)).containsExactly(7);
    }

    @Test
    void aDamagedResultIsCaughtAndMadeAgain() throws Exception {
        Wire wire = workerBehindWire(List.of());
        FarmTracker tracker = farms.own(farms.remote().open());
        wire.next.set(Wire.Mishap.DAMAGE);
        assertThat(add(tracker, 7, 0).future().get().outputs().get(0).image().getWidth())
                .isEqualTo(7);
        assertThat(TrickFilter.started(folder)).containsExactly(7, 7);
    }

    @Test
    void anOverlayCrossesOnceEvenForTwoJobs() throws Exception {
        Wire wire = workerBehindWire(List.of());
        long size = Files.size(Files.write(folder.resolve("logo.png"), TrickFilter.picture(500, 500)));
        for (int job = 0; job < 2; job++) {
            try (FarmTracker tracker = farms.remote().open()) {
                IntStream.range(10, 20)
                        .forEach(i -> tracker.addImage(
                                Source.of(TrickFilter.picture(i, 9)),
                                0,
                                Rendition.of("overlay=logo.png").relativeTo(folder)));
                assertThat(tracker.waitForAll(0)).isTrue();
            }
        }
        assertThat(wire.bytesToWorker.get()).isBetween(size, 2 * size - 1);
    }

    @Test
    void sharedPixelsBypassTheClientAndStayInsideTheShare() throws Exception {
        Path share = Files.createDirectory(folder.resolve("share"));
        Wire wire = workerBehindWire(List.of(share));
        Path source = Files.write(share.resolve("in.png"), TrickFilter.picture(500, 500));
        Path outside = Files.copy(source, folder.resolve("outside.png"));
        FarmTracker tracker = farms.own(farms.remote().shared(true).open());
        tracker.addImage(Source.of(source), 0, Rendition.of("resize=50x50").toFile(share.resolve("out/a.png")));
        tracker.addImage(Source.of(outside), 1, Rendition.of().toFile(share.resolve("out/b.png")));
        tracker.addImage(Source.of(source), 1, Rendition.of().toFile(folder.resolve("c.png")));
        tracker.waitForAll();
        assertThat(ImageIO.read(share.resolve("out/a.png").toFile()).getWidth()).isEqualTo(50);
        assertThat(share.resolve("out").toFile().list()).containsExactly("a.png");
        assertThat(tracker.getErrorsAny())
                .hasSize(2)
                .allMatch(error -> error.reason().contains("--share"));
        assertThat(wire.bytesToWorker.get()).isLessThan(Files.size(source));
    }

    @Test
    void aUrlGoesToAWorkerThatMayFetchIt() throws Exception {
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            exchange.sendResponseHeaders(200, 0);
            exchange.getResponseBody().write(TrickFilter.picture(6, 2));
            exchange.close();
        });
        server.start();
        farms.own((AutoCloseable) () -> server.stop(0));
        String base = "http://127.0.0.1:" + server.getAddress().getPort();
        farms.worker(Farms.settings("web", 1, List.of(), List.of(base + "/open/")), ListenSettings.loopback(0));
        FarmTracker tracker = farms.tracker(Farms.Kind.RMI, 4);
        List<TrackedImage> open = IntStream.range(0, 6)
                .mapToObj(i -> tracker.addImage(Source.of(URI.create(base + "/open/" + i)), 0))
                .toList();
        tracker.addImage(Source.of(URI.create(base + "/closed")), 1);
        tracker.waitForAll();
        assertThat(open).extracting(image -> image.future().join().worker()).containsOnly("web");
        assertThat(tracker.getErrorsAny()).singleElement().asString().contains("/closed", "--allow-url");
    }

    @Test
    void aDrainedWorkerFinishesWhatRunsAndHandsBackTheRest() throws Exception {
        Service leaving = farms.worker("leaving", 1);
        FarmTracker tracker = farms.own(farms.remote().open());
        Path hold = Files.createFile(folder.resolve("hold-0"));
        List<TrackedImage> images = List.of(add(tracker, 1, 0), add(tracker, 2, 0), add(tracker, 3, 0));
        tracker.checkAll(true);
        awaitStarted(1);
        leaving.drain();
        Files.delete(hold);
        leaving.stopped().get();
        farms.worker("next", 1);
        assertThat(images)
                .extracting(image -> image.future().join().worker())
                .containsExactly("leaving", "next", "next");
        assertThat(TrickFilter.started(folder)).containsExactly(1, 2, 3);
    }

    @Test
    void aSmallJobDoesNotWaitForAnotherClientsLargeOne() throws Exception {
        Service worker = farms.worker("one", 1);
        FarmTracker large = farms.own(farms.remote().open());
        FarmTracker small = farms.own(farms.remote().open());
        Path hold = Files.createFile(folder.resolve("hold-0"));
        IntStream.range(0, 100).forEach(i -> add(large, 5, 0));
        large.checkAll(true);
        awaitStarted(1);
        add(small, 1, 99);
        small.checkAll(true);
        // One of each client waits behind the slot.
        await().atMost(Duration.ofMinutes(1)).until(() -> Farms.status(worker).queued() == 2);
        Files.delete(hold);
        assertThat(large.waitForAll(0) && small.waitForAll(0)).isTrue();
        assertThat(TrickFilter.started(folder)).startsWith(5, 1);
    }

    @Test
    void theRegistryShowsAJobAndCancelsIt() throws Exception {
        FarmTracker tracker = farms.tracker(Farms.Kind.RMI, 1);
        Files.createFile(folder.resolve("hold-2"));
        add(tracker, 1, 0);
        add(tracker, 2, 4);
        CompletableFuture<Counts> all = tracker.whenAll();
        Directory directory = farms.own(Connection.toRegistry(farms.registry().address(), null, Duration.ofMinutes(1)))
                .remote();
        await().atMost(Duration.ofMinutes(1))
                .untilAsserted(() -> assertThat(directory.status().jobs())
                        .flatExtracting(job -> job.summary().groups())
                        .containsExactly(
                                new Tally(0, Status.COMPLETE, 1, 1, 0, 0, 0),
                                new Tally(4, Status.LOADING, 1, 0, 0, 0, 0)));
        assertThat(directory.order(tracker.job(), JobOrder.CANCEL)).isTrue();
        assertThat(all.get().status()).isEqualTo(Status.COMPLETE | Status.ABORTED);
        assertThat(tracker.stopCause().orElseThrow()).hasMessageContaining("cancelled");
    }

    @Test
    void withEveryWorkerGoneTheJobStopsAfterItsWait() throws Exception {
        Service worker = farms.worker("only", 1);
        FarmTracker tracker =
                farms.own(farms.remote().waitForWorkers(Duration.ofMillis(500)).open());
        worker.drain();
        worker.stopped().get();
        add(tracker, 1, 0);
        assertThat(tracker.whenAll().get().aborted()).isOne();
        assertThat(tracker.stopCause()).containsInstanceOf(FarmUnavailableException.class);
    }

    @Test
    void openingSaysWhetherTheRegistryOrAWorkerIsMissing() throws Exception {
        assertThatThrownBy(FarmTracker.builder()
                        .registry("127.0.0.1:" + Processes.freePort())
                        .waitForWorkers(Duration.ZERO)::open)
                .isInstanceOf(FarmUnavailableException.class)
                .hasMessageContainingAll("no registry", "renderfarm registry");
        assertThatThrownBy(farms.remote().waitForWorkers(Duration.ZERO)::open)
                .hasMessageContainingAll("no worker", "renderfarm worker --registry");
    }

    @Test
    void aDestinationThatThrowsFailsItsOwnImageAndNoOther() throws Exception {
        farms.worker(Farms.settings("w", 1, List.of(folder), List.of()), ListenSettings.loopback(0));
        FarmTracker tracker = farms.own(farms.remote().shared(true).open());
        Rendition rendition = Rendition.of().toFile((source, from, to) -> folder.resolve(source.name()));
        for (String name : List.of("a.png", "no\0name", "b.png")) {
            tracker.addImage(Source.of(TrickFilter.picture(3, 3)).named(name), 0, rendition);
        }
        assertThat(tracker.whenAll().get().complete()).isEqualTo(2);
        assertThat(tracker.getErrorsAny()).extracting(ImageError::cause).containsExactly(Cause.OUTPUT);
    }
}
