package io.renderfarm.server.worker;

import static io.renderfarm.server.worker.WorkerContract.picture;
import static io.renderfarm.server.worker.WorkerContract.task;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.renderfarm.api.Cause;
import io.renderfarm.api.Status;
import io.renderfarm.api.wire.ErrorDetail;
import io.renderfarm.api.wire.Event;
import io.renderfarm.api.wire.Payload;
import io.renderfarm.api.wire.UrlAccess;
import io.renderfarm.server.worker.web.Site;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A worker with one slot, and a server whose {@code /never} sends half a reply and then waits for the worker to hang up. */
@Timeout(120)
class DownloadsTest {
    private static final UrlAccess TWO = new UrlAccess(List.of(), 2);

    private final Semaphore asked = new Semaphore(0);
    private final CountDownLatch hungUp = new CountDownLatch(2);
    private Site site;
    private Worker worker;
    private String good;

    @BeforeEach
    void startFourDownloadsThatNeverEnd() throws Exception {
        site = new Site();
        good = site.serve("/good", Site.reply(200, picture()));
        String never = site.serve("/never", client -> {
            Site.raw("HTTP/1.1 200 OK\r\nContent-Length: 9\r\n\r\nhalf").to(client);
            asked.release();
            try {
                client.getInputStream().readAllBytes();
            } finally {
                hungUp.countDown();
            }
        });
        worker = Worker.embedded(WorkerContract.SETTINGS);
        worker.open("s", "job");
        worker.add(
                "s",
                LongStream.rangeClosed(1, 4)
                        .mapToObj(n -> task(n, 0, new Payload.Url(never, TWO, 0)))
                        .toList());
        asked.acquire(2);
    }

    @AfterEach
    void stop() throws IOException {
        worker.close();
        site.close();
    }

    private void awaitEnd(String session, int id) {
        await().atMost(Duration.ofMinutes(1)).pollDelay(Duration.ZERO).until(() -> worker.waitFor(session, id, 1_000));
    }

    @Test
    void theyHoldNoSlotAndNoConnectionOfAnotherHostOrJob() throws Exception {
        try (Site other = new Site()) {
            String elsewhere = other.serve("/good", Site.reply(200, picture()));
            worker.add(
                    "s",
                    List.of(task(5, 1, new Payload.Url(elsewhere, TWO, 0)), task(6, 1, Payload.Inline.of(picture()))));
            worker.open("t", "another job");
            worker.add("t", List.of(task(1, 1, new Payload.Url(good, TWO, 0))));
            awaitEnd("s", 1);
            awaitEnd("t", 1);
        }
        assertThat(worker.status("s", 1) | worker.status("t", 1)).isEqualTo(Status.COMPLETE);
        assertThat(worker.status("s", 0)).isEqualTo(Status.LOADING);
        assertThat(worker.status().queued()).isEqualTo(4);
        assertThat(asked.availablePermits())
                .as("requests beyond the two connections")
                .isZero();
    }

    @ParameterizedTest
    @ValueSource(strings = {"recall", "abort", "drain"})
    void takingThemBackEndsTheirConnectionsAndHandsThemBack(String how) throws Exception {
        if (how.equals("drain")) {
            worker.drain();
        } else {
            worker.remove("s", List.of(1L, 2L, 3L, 4L), how.equals("abort"));
        }
        assertThat(worker.poll("s", 0).events()).hasSize(4).hasOnlyElementsOfType(Event.Returned.class);
        hungUp.await();
        assertThat(worker.status().queued()).isZero();
    }

    @Test
    void theEndOfTheirSessionEndsThem() throws Exception {
        worker.close("s");
        hungUp.await();
        assertThat(worker.status().queued()).isZero();
    }

    @Test
    void aSignatureThatRanOutOnTheWorkerIsHandedBackAndAFreshOneIsAnError() throws Exception {
        String refused = site.serve("/refused", client -> {
            Thread.sleep(5);
            Site.status(403).to(client);
        });
        worker.open("t", "another job");
        worker.add(
                "t",
                List.of(
                        task(1, 0, new Payload.Url(refused, TWO, 1)),
                        task(2, 0, new Payload.Url(refused, TWO, 900_000))));
        awaitEnd("t", 0);
        assertThat(worker.poll("t", 0).events())
                .containsExactlyInAnyOrder(
                        new Event.Returned(1),
                        new Event.Failed(
                                2, Cause.BAD_INPUT, "the server answered 403", new ErrorDetail.HttpStatus(403, "")));
    }
}
