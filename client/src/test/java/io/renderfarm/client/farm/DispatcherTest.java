package io.renderfarm.client.farm;

import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.api.Cause;
import io.renderfarm.api.Engine;
import io.renderfarm.api.Format;
import io.renderfarm.api.internal.Ticker;
import io.renderfarm.api.wire.Address;
import io.renderfarm.api.wire.Event;
import io.renderfarm.api.wire.JobTerms;
import io.renderfarm.api.wire.Protocol;
import io.renderfarm.api.wire.Recipe;
import io.renderfarm.api.wire.ResultRoute;
import io.renderfarm.api.wire.UrlAccess;
import io.renderfarm.client.farm.schedule.Needs;
import io.renderfarm.client.store.Bucket;
import io.renderfarm.client.store.Location;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class DispatcherTest {
    private final Bucket bucket = new Bucket();
    private final FarmSettings settings = settings(new Address("127.0.0.1", 1));
    private final FakeWorker worker = new FakeWorker();
    private final CompletableFuture<Void> starved = new CompletableFuture<>();
    private final Dispatcher dispatcher = new Dispatcher(settings, worker, () -> starved.complete(null));
    private final OutputWriter writer = new OutputWriter(settings, Ticker.SYSTEM, trouble -> {});
    private final Thread schedulerThread;

    private FarmSettings settings(Address registry) {
        return new FarmSettings(
                "job",
                JobTerms.ORDINARY,
                registry,
                null,
                null,
                Engine.AUTO,
                true,
                Duration.ofSeconds(10),
                Duration.ofSeconds(10),
                Duration.ofMinutes(1),
                false,
                UrlAccess.DEFAULT,
                bucket);
    }

    private class Picture extends FarmTask {
        final CompletableFuture<String> failure = new CompletableFuture<>();

        @Override
        protected int id() {
            return 0;
        }

        @Override
        protected String name() {
            return "a";
        }

        @Override
        protected Origin origin() {
            return new Origin.Bytes(new byte[1]);
        }

        @Override
        protected Map<String, String> variables() {
            return Map.of();
        }

        @Override
        protected List<Order> orders() {
            return List.of(new Order(Recipe.of(Format.PNG), Path.of(""), true, false));
        }

        @Override
        protected Needs needs() {
            return Needs.of(Engine.AUTO, List.of(), null);
        }

        @Override
        protected Location target(int order, Format source, Format output) {
            return bucket.resolve("a.png");
        }

        @Override
        protected boolean makeWay(int order, Optional<Path> draft) {
            return true;
        }

        @Override
        protected void stored() {}

        @Override
        protected void completed(Event.Completed result, List<Stored> outputs, String worker) {}

        @Override
        protected void reached(Event stage) {}

        @Override
        protected void retrying(String reason, String worker) {}

        @Override
        protected void failed(Cause cause, String reason, String worker) {
            failure.complete(cause + ": " + reason);
        }

        @Override
        protected void aborted() {}
    }

    DispatcherTest() throws Exception {
        var unused = dispatcher.start();
        CompletableFuture<Thread> thread = new CompletableFuture<>();
        dispatcher.apply(scheduler -> thread.complete(Thread.currentThread()));
        schedulerThread = thread.get();
    }

    @AfterEach
    void stop() {
        dispatcher.close(Duration.ofSeconds(10));
        writer.close(Duration.ZERO);
    }

    private void connect() {
        connect(worker.channel);
    }

    private void connect(Channel channel) {
        dispatcher.join(new Link(
                channel,
                dispatcher,
                new Stager(
                        settings,
                        channel,
                        new AssetFiles(),
                        writer,
                        new CredentialWatch(settings.urls(), warning -> {})),
                writer));
    }

    /** Moves the clock, and returns once the dispatcher has looked at it: by the second call, the first one's round is over. */
    private void advance(Duration time) {
        dispatcher.apply(scheduler -> worker.pause(time));
        dispatcher.apply(scheduler -> {});
    }

    private void advanceSeconds(long seconds) {
        for (int i = 0; i < seconds; i++) {
            advance(Duration.ofSeconds(1));
        }
    }

    @Test
    void aSilentWorkerIsLostWhenItsLeaseEnds() {
        connect();
        advanceSeconds(Protocol.WORKER_LEASE.toSeconds() - 1);
        assertThat(dispatcher.channels()).hasSize(1);
        advanceSeconds(1);
        assertThat(worker.channel.closed()).isCompletedWithValue("silent for 7 s");
    }

    @Test
    void aClientThatWasSuspendedDoesNotBlameItsWorkers() {
        connect();
        advance(Duration.ofHours(1));
        advanceSeconds(Protocol.WORKER_LEASE.toSeconds() - 1);
        assertThat(dispatcher.channels()).hasSize(1);
    }

    @Test
    void theWaitForAWorkerDoesNotRunOutDuringAPauseAndStartsAfreshAfterIt() {
        dispatcher.apply(scheduler -> scheduler.offer(new Picture()));
        advanceSeconds(8);
        assertThat(dispatcher.isStarved()).isTrue();

        dispatcher.pause(true);
        advanceSeconds(60);
        assertThat(dispatcher.isStarved()).isFalse();
        dispatcher.pause(false);
        advanceSeconds(10);

        assertThat(starved).isNotDone();
        advanceSeconds(1);
        assertThat(starved).isDone();
    }

    @Test
    void aJobWaitsForAWorkerAlsoWhileOthersAreThereThatCannotDoWhatIsLeft() throws Exception {
        FakeWorker able = new FakeWorker("able", Format.WEBP);
        connect();
        connect(able.channel);
        able.channel.close("it was switched off");
        Picture webp = new Picture() {
            @Override
            protected Needs needs() {
                return Needs.of(Engine.AUTO, List.of(Recipe.of(Format.WEBP)), null);
            }
        };
        dispatcher.apply(scheduler -> scheduler.offer(webp));
        advanceSeconds(1);
        assertThat(dispatcher.isStarved()).isTrue();

        dispatcher.apply(scheduler -> scheduler.offer(new Picture()));
        advanceSeconds(1);
        assertThat(dispatcher.isStarved())
                .as("while another image is being rendered")
                .isFalse();
    }

    @Test
    void tasksWaitForAWorkerAsLongAsTheSettingsSay() {
        dispatcher.apply(scheduler -> scheduler.offer(new Picture()));
        advanceSeconds(10);
        assertThat(starved).isNotDone();
        advanceSeconds(1);
        assertThat(starved).isDone();
    }

    @Test
    void noTaskWaitsForAnEmbeddedWorkerThatHasStopped() {
        Dispatcher embedded = new Dispatcher(settings(null), worker, () -> starved.complete(null));
        var unused = embedded.start();
        embedded.apply(scheduler -> scheduler.offer(new Picture()));
        embedded.apply(scheduler -> worker.pause(Duration.ofSeconds(1)));
        embedded.apply(scheduler -> {});
        embedded.close(Duration.ofSeconds(10));
        assertThat(starved).isDone();
    }

    @Test
    void aFaultOfTheClientsOwnIsNotBlamedOnThePicture() throws Exception {
        connect();
        Picture picture = new Picture() {
            @Override
            protected Map<String, String> variables() {
                throw new IllegalStateException("a bug");
            }
        };
        dispatcher.apply(scheduler -> scheduler.offer(picture));
        assertThat(picture.failure.get())
                .isEqualTo("WORKER_FAULT: the client failed to send it: java.lang.IllegalStateException: a bug");
    }

    @Test
    void theDraftsOfACancelledTaskAreNotDeletedOnTheSchedulersThread() throws Exception {
        connect();
        Picture picture = new Picture();
        dispatcher.apply(scheduler -> scheduler.offer(picture));
        assertThat(worker.added.take().recipes().get(0).route())
                .isInstanceOfSatisfying(
                        ResultRoute.SharedDisk.class,
                        shared -> assertThat(shared.path()).startsWith("out/.renderfarm-job-"));
        dispatcher.apply(scheduler -> scheduler.cancel(picture));
        assertThat(bucket.deleters().take()).isNotSameAs(schedulerThread);
    }
}
