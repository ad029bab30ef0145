package io.renderfarm.client.farm.schedule;

import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.api.Format;
import io.renderfarm.api.wire.Event;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** How tasks that need a download are handed to workers of one slot, with four connections for each host. */
class DownloadWindowTest {
    /** Four connections, half as many again, and one. */
    private static final int WINDOW = 7;

    private long now;
    private final Scheduler<Task> scheduler =
            new Scheduler<>(() -> now, Duration.ofSeconds(10), Duration.ofSeconds(10), false);

    private final class Puppet implements WorkerCommands<Task> {
        final List<Assignment<Task>> sent = new ArrayList<>();
        final List<Assignment<Task>> recalled = new ArrayList<>();
        final ConnectedWorker<Task> connected;

        Puppet(String name) {
            connected = scheduler.join(FakeTask.worker(name, 1, Set.of(Format.JPEG)), this);
            scheduler.dispatch();
        }

        void downloads(int index) {
            scheduler.heard(connected, new Event.Downloaded(sent.get(index).number()));
            scheduler.dispatch();
        }

        long sentFrom(String host) {
            return sent.stream()
                    .filter(attempt -> host.equals(attempt.task.host))
                    .count();
        }

        @Override
        public void send(Assignment<Task> attempt) {
            sent.add(attempt);
        }

        @Override
        public void recall(Assignment<Task> attempt, boolean abort) {
            recalled.add(attempt);
        }

        @Override
        public void commit(Assignment<Task> attempt, Event.Completed result) {}

        @Override
        public void release(long attempt) {}

        @Override
        public void setAside(Duration time) {}
    }

    @BeforeEach
    void fourConnections() {
        scheduler.connections(4);
    }

    private void offer(int count, int id, String server) {
        for (int i = 0; i < count; i++) {
            scheduler.offer(new FakeTask(id, null) {
                @Override
                protected String downloadsFrom() {
                    return server;
                }
            });
        }
        scheduler.dispatch();
    }

    @Test
    void aSlowHostAtTheFrontHoldsUpNeitherAnotherHostNorFiles() {
        offer(1_000, 0, "slow");
        offer(1_000, 1, "fast");
        offer(1_000, 2, null);
        Puppet worker = new Puppet("w");
        assertThat(worker.sentFrom("slow")).isEqualTo(WINDOW);
        assertThat(worker.sentFrom("fast")).isEqualTo(WINDOW);
        assertThat(worker.sent).hasSize(2 * WINDOW + 2);
        worker.downloads(0);
        assertThat(worker.sentFrom("slow")).isEqualTo(WINDOW + 1);
        assertThat(worker.recalled).isEmpty();
    }

    @Test
    void downloadsStopOnceEnoughWaitForTheSlot() {
        offer(1_000, 0, "h");
        Puppet worker = new Puppet("w");
        for (int i = 0; i < worker.sent.size(); i++) {
            worker.downloads(i);
        }
        assertThat(worker.sent.size()).isBetween(WINDOW + 1, 2 * WINDOW);
    }

    @Test
    void aWorkerHasABoundHoweverManyHostsThereAre() {
        for (int host = 0; host < 2_000; host++) {
            offer(1, 0, "h" + host);
        }
        assertThat(new Puppet("w").sent).hasSize(512);
    }

    @Test
    void aLowerIdGoesAtOnceAndWastesNoDownload() {
        offer(100, 5, "h");
        Puppet worker = new Puppet("w");
        for (int i = 0; i < worker.sent.size(); i++) {
            worker.downloads(i);
        }
        offer(1, 0, "h");
        assertThat(worker.sent.get(worker.sent.size() - 1).task.id()).isZero();
        assertThat(worker.recalled).isEmpty();
    }

    @Test
    void anIdleWorkerTakesADownloadedTaskOnlyOnceItHasWaitedAsLongAsItsDownloadTook() {
        offer(3, 0, "h");
        Puppet busy = new Puppet("busy");
        new Puppet("idle");
        now = 500;
        busy.downloads(0);
        busy.downloads(1);
        now = 999;
        scheduler.dispatch();
        assertThat(busy.recalled).isEmpty();
        now = 1_000;
        scheduler.dispatch();
        assertThat(busy.recalled).containsExactly(busy.sent.get(1));
    }

    @Test
    void aPauseRecallsDownloadsUnderWay() {
        offer(100, 0, "h");
        Puppet worker = new Puppet("w");
        scheduler.pause();
        scheduler.dispatch();
        assertThat(worker.recalled).hasSize(WINDOW).isEqualTo(worker.sent);
    }
}
