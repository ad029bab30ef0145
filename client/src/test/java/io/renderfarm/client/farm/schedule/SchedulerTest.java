package io.renderfarm.client.farm.schedule;

import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.api.Cause;
import io.renderfarm.api.Engine;
import io.renderfarm.api.Format;
import io.renderfarm.api.wire.BlenderInfo;
import io.renderfarm.api.wire.Event;
import io.renderfarm.api.wire.Identity;
import io.renderfarm.api.wire.WorkerInfo;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SchedulerTest {
    private static final Duration PATIENCE = Duration.ofSeconds(10);
    private static final Duration COME_BACK = Duration.ofHours(1);

    private long now;
    private final Scheduler<Task> scheduler = new Scheduler<>(() -> now, PATIENCE, COME_BACK, false);

    /** A worker that does only what the test says. */
    private final class Puppet implements WorkerCommands<Task> {
        final ConnectedWorker<Task> connected;
        final List<Assignment<Task>> sent = new ArrayList<>();
        final List<Assignment<Task>> recalled = new ArrayList<>();
        final List<Assignment<Task>> commits = new ArrayList<>();
        boolean setAside;

        Puppet(String name, int slots, String... filters) {
            this(FakeTask.worker(name, slots, Set.of(Format.JPEG), filters));
        }

        Puppet(WorkerInfo info) {
            connected = scheduler.join(info, this);
            scheduler.dispatch();
        }

        Assignment<Task> last() {
            return sent.get(sent.size() - 1);
        }

        void says(Event event) {
            scheduler.heard(connected, event);
            scheduler.dispatch();
        }

        void fails(Assignment<Task> attempt, Cause cause) {
            says(new Event.Failed(attempt.number(), cause, "because"));
        }

        void completes(Assignment<Task> attempt, long millis) {
            scheduler.heard(connected, FakeTask.completion(attempt, millis));
            scheduler.committed(attempt);
            scheduler.dispatch();
        }

        void dies() {
            scheduler.lost(connected);
            scheduler.dispatch();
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
        public void commit(Assignment<Task> attempt, Event.Completed result) {
            commits.add(attempt);
        }

        @Override
        public void release(long attempt) {}

        @Override
        public void setAside(Duration time) {
            setAside = true;
        }
    }

    private FakeTask offer(int id, String... filters) {
        FakeTask task = new FakeTask(id, null, filters);
        scheduler.offer(task);
        scheduler.dispatch();
        return task;
    }

    private void offerMany(int id, int count) {
        for (int i = 0; i < count; i++) {
            scheduler.offer(new FakeTask(id, null));
        }
        scheduler.dispatch();
    }

    private void advance(long millis) {
        now += millis;
        scheduler.dispatch();
    }

    @Test
    void spreadsAGroupByFreeSlotsAndKeepsABoundedAmountInFlight() {
        Puppet small = new Puppet("small", 1);
        Puppet large = new Puppet("large", 4);
        offerMany(0, 100);
        assertThat(small.sent).hasSize(2);
        assertThat(large.sent).hasSize(8);
        assertThat(scheduler.queued()).isEqualTo(90);
    }

    @Test
    void framesOfABlendFileGoOneAtATimeToTheWorkersWithItsVersion() {
        List<Puppet> workers = Stream.of("4.2.1", "4.2.1", "4.3.0")
                .map(version -> new Puppet(new WorkerInfo(
                        Identity.fresh(),
                        "w",
                        null,
                        16,
                        FakeTask.worker("w", 16, Set.of()).capabilities().with(new BlenderInfo(version, true, 9)),
                        "dev")))
                .toList();
        Needs needs = Needs.of(Engine.AUTO, List.of(), null).with(new BlenderInfo("4.2.1", true, 9));
        for (int frame = 0; frame < 20; frame++) {
            scheduler.offer(new FakeTask(needs, 0));
        }
        scheduler.dispatch();
        assertThat(workers)
                .as("one to render, and one to follow it")
                .map(worker -> worker.sent.size())
                .containsExactly(2, 2, 0);
    }

    @Test
    void sendsFurtherAheadOnceTasksProveShort() {
        Puppet worker = new Puppet("w", 1);
        offerMany(0, 100);
        worker.completes(worker.sent.get(0), 10);
        assertThat(worker.connected.held).hasSize(11);
    }

    @Test
    void sendsNothingMoreWhileResultsPileUpUnstored() {
        Puppet worker = new Puppet("w", 1);
        offerMany(0, 100);
        for (int i = 0; i < worker.sent.size(); i++) {
            worker.says(FakeTask.completion(worker.sent.get(i), 1_000));
        }
        assertThat(worker.sent).hasSize(4);
    }

    @Test
    void aWorkerThatJoinsLateTakesOverWhatWaitsElsewhere() {
        Puppet first = new Puppet("first", 1);
        offerMany(0, 2);
        Puppet late = new Puppet("late", 1);
        assertThat(first.recalled).containsExactly(first.sent.get(1));
        first.says(new Event.Returned(first.sent.get(1).number()));
        assertThat(late.last().task()).isSameAs(first.sent.get(1).task());
        assertThat(late.last().retry()).isFalse();
    }

    @Test
    void aLowerIdRecallsWhatWaitsButNotWhatRuns() {
        Puppet worker = new Puppet("w", 1);
        offerMany(5, 10);
        worker.says(new Event.Started(worker.sent.get(0).number()));
        FakeTask urgent = offer(0);
        assertThat(worker.recalled).containsExactly(worker.sent.get(1));
        worker.says(new Event.Returned(worker.sent.get(1).number()));
        assertThat(worker.last().task()).isSameAs(urgent);
    }

    @Test
    void aFrozenWorkerHoldsUpHigherIdsOnlyUntilItsRecallGoesUnanswered() {
        Puppet frozen = new Puppet("frozen", 1);
        offerMany(0, 2);
        offerMany(1, 5);
        Puppet healthy = new Puppet("healthy", 1);
        advance(ConnectedWorker.RECALL_MILLIS - 1);
        assertThat(frozen.recalled).hasSize(1);
        assertThat(healthy.sent).isEmpty();
        advance(1);
        assertThat(healthy.sent).hasSize(2);
    }

    @Test
    void aTaskStuckBehindAnotherClientMovesOnce() {
        Puppet hogged = new Puppet("hogged", 1);
        offer(0);
        Puppet idle = new Puppet("idle", 1);
        advance(ConnectedWorker.STUCK_MILLIS - 1);
        assertThat(hogged.recalled).isEmpty();
        advance(1);
        hogged.says(new Event.Returned(hogged.recalled.get(0).number()));
        assertThat(idle.sent).hasSize(1);
        advance(10 * ConnectedWorker.STUCK_MILLIS);
        assertThat(idle.recalled).isEmpty();
    }

    @Test
    void onlyTheCurrentAttemptCommitsAndOnlyOnce() {
        Puppet lost = new Puppet("lost", 1);
        offer(0);
        Puppet other = new Puppet("other", 1);
        lost.dies();
        lost.says(FakeTask.completion(lost.last(), 1));
        lost.says(FakeTask.completion(other.last(), 1));
        other.says(FakeTask.completion(other.last(), 1));
        other.says(FakeTask.completion(other.last(), 1));
        assertThat(lost.commits).isEmpty();
        assertThat(other.commits).containsExactly(other.last());
    }

    @ParameterizedTest
    @EnumSource(names = {"BAD_INPUT", "TOO_LARGE"})
    void aBadPictureIsNotRetried(Cause cause) {
        Puppet one = new Puppet("one", 1);
        FakeTask task = offer(0);
        Puppet two = new Puppet("two", 1);
        one.fails(one.last(), cause);
        assertThat(task.ends).containsExactly(cause.name());
        assertThat(two.sent).isEmpty();
    }

    @Test
    void aWorkersFaultIsRetriedElsewhereThreeTimesInAll() {
        Puppet one = new Puppet("one", 1);
        FakeTask task = offer(0);
        Puppet two = new Puppet("two", 1);
        one.fails(one.last(), Cause.WORKER_FAULT);
        Puppet three = new Puppet("three", 1);
        two.fails(two.last(), Cause.WORKER_FAULT);
        assertThat(task.ends).isEmpty();
        three.fails(three.last(), Cause.WORKER_FAULT);
        assertThat(task.ends).containsExactly("WORKER_FAULT");
    }

    @Test
    void aWorkerThatFailsWhatOthersCompleteIsSetAsideForAWhile() {
        Puppet broken = new Puppet("broken", 8);
        offerMany(0, WorkerPool.STRIKES);
        Puppet sound = new Puppet("sound", 1);
        for (Assignment<Task> attempt : List.copyOf(broken.sent)) {
            assertThat(broken.setAside).isFalse();
            broken.fails(attempt, Cause.WORKER_FAULT);
            sound.completes(sound.last(), 1_000);
        }
        assertThat(broken.setAside).isTrue();
        offerMany(0, 50);
        advance(WorkerPool.ASIDE.toMillis() - 1);
        assertThat(broken.sent).hasSize(WorkerPool.STRIKES);
        advance(1);
        assertThat(broken.sent).hasSizeGreaterThan(WorkerPool.STRIKES);
    }

    @Test
    void aWorkerThatIsSetAsideDoesNotStandInForOneThatMayBeRestarting() {
        Puppet broken = new Puppet("broken", 8);
        offerMany(0, WorkerPool.STRIKES);
        Puppet sound = new Puppet("sound", 1);
        for (Assignment<Task> attempt : List.copyOf(broken.sent)) {
            broken.fails(attempt, Cause.WORKER_FAULT);
            sound.completes(sound.last(), 1_000);
        }
        sound.dies();
        offer(0);
        advance(PATIENCE.toMillis() - 1);
        assertThat(broken.sent).hasSize(WorkerPool.STRIKES);
        advance(1);
        assertThat(broken.sent).hasSize(WorkerPool.STRIKES + 1);
    }

    @Test
    void theWaitForAWorkerBeginsOnlyOnceTheLastHasFinishedWhatItRuns() {
        Puppet leaving = new Puppet("leaving", 1);
        offerMany(0, 3);
        scheduler.draining(leaving.connected);
        leaving.says(new Event.Returned(leaving.last().number()));
        assertThat(scheduler.starved()).isFalse();
        leaving.completes(leaving.sent.get(0), 1);
        assertThat(scheduler.starved()).isTrue();
    }

    @Test
    void whatALostWorkerHeldIsIsolatedAndAfterACrashSoIsEverything() {
        Puppet killed = new Puppet("killed", 1);
        FakeTask poison = offer(0);
        Puppet next = new Puppet("next", 4);
        killed.dies();
        Assignment<Task> suspect = next.last();
        offer(0);
        assertThat(next.sent).extracting(Assignment::isolated).containsExactly(true, false);
        next.fails(suspect, Cause.CRASH);
        next.fails(next.last(), Cause.CRASH);
        assertThat(poison.ends).containsExactly("CRASH");
        offer(0);
        assertThat(next.last().isolated()).isTrue();
    }

    @Test
    void aTaskThatOutlivesEveryWorkerEndsAtLast() {
        FakeTask task = offer(0);
        for (int i = 0; i < Setbacks.LOSSES; i++) {
            assertThat(task.ends).isEmpty();
            new Puppet("w" + i, 1).dies();
        }
        assertThat(task.ends).containsExactly("WORKER_FAULT");
    }

    @Test
    void tasksGoToWorkersThatHaveTheirFilterOrReadTheirFormat() {
        Puppet plain = new Puppet("plain", 8);
        Puppet able = new Puppet(FakeTask.worker("able", 1, Set.of(Format.HEIC), "swirl"));
        offer(0, "swirl");
        scheduler.offer(new FakeTask(0, Format.HEIC));
        able.completes(able.last(), 1_000);
        assertThat(able.sent).hasSize(2);
        assertThat(plain.sent).isEmpty();
    }

    @Test
    void aTaskThatEveryWorkerRefusesEndsWithTheirReason() {
        Puppet one = new Puppet("one", 1);
        FakeTask task = offer(0);
        Puppet two = new Puppet("two", 1);
        one.fails(one.last(), Cause.UNSUPPORTED);
        two.fails(two.last(), Cause.UNSUPPORTED);
        assertThat(task.ends).containsExactly("UNSUPPORTED");
        assertThat(task.reason).isEqualTo("because");
    }

    @Test
    void aTaskWaitsForTheOnlyWorkerThatCanDoItToComeBack() {
        Puppet plain = new Puppet("plain", 1, "swirly");
        Puppet able = new Puppet("able", 1, "swirl");
        FakeTask task = offer(0, "swirl");
        able.dies();
        advance(COME_BACK.toMillis() - 1);
        assertThat(task.ends).isEmpty();
        assertThat(scheduler.awaited()).containsExactly("able");
        advance(1);
        assertThat(task.reason).isEqualTo("unknown filter 'swirl'; did you mean 'swirly'?");
        assertThat(plain.sent).isEmpty();
    }

    @Test
    void aTaskGoesToItsOnlyWorkerWhenThatHasRebooted() {
        new Puppet("plain", 1);
        Puppet able = new Puppet("able", 1, "swirl");
        FakeTask task = offer(0, "swirl");
        able.dies();
        advance(Duration.ofMinutes(5).toMillis());
        assertThat(new Puppet("able", 1, "swirl").last().task).isSameAs(task);
        assertThat(scheduler.awaited()).isEmpty();
    }

    @Test
    void aTaskDoesNotWaitLongForAWorkerThatCouldNotDoItEither() {
        new Puppet("plain", 1);
        new Puppet("other", 1).dies();
        FakeTask task = offer(0, "swirl");
        advance(PATIENCE.toMillis());
        assertThat(task.reason).startsWith("unknown filter 'swirl'");
    }

    @Test
    void aRefusedPictureDoesNotWaitLongForAWorkerLikeTheOneThatRefusedIt() {
        Puppet stays = new Puppet("stays", 1);
        new Puppet("twin", 1).dies();
        FakeTask task = offer(0);
        stays.fails(stays.last(), Cause.UNSUPPORTED);
        advance(PATIENCE.toMillis());
        assertThat(task.ends).hasSize(1);
    }

    @Test
    void withNoWorkerAtAllTasksWaitAndTheSchedulerSaysSo() {
        FakeTask task = offer(0);
        advance(1_000_000);
        assertThat(scheduler.starved()).isTrue();
        assertThat(task.ends).isEmpty();
    }
}
