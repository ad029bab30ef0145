package io.renderfarm.server.worker;

import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.api.Cause;
import io.renderfarm.api.Engine;
import io.renderfarm.api.internal.Ticker;
import io.renderfarm.api.wire.Attempt;
import io.renderfarm.api.wire.Event;
import io.renderfarm.api.wire.JobTerms;
import io.renderfarm.api.wire.Payload;
import io.renderfarm.api.wire.WorkerStatus;
import io.renderfarm.server.worker.storage.Spool;
import io.renderfarm.server.worker.storage.Uploads;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(60)
class SlotsTest implements Slots.Runner {
    private static final long SECOND = 1_000_000_000L;

    @TempDir
    Path tmp;

    private final AtomicLong now = new AtomicLong();
    private final WorkerCounts counts = new WorkerCounts(Ticker.SYSTEM);
    private final Slots slots = new Slots(this, counts, now::get);
    private final BlockingQueue<RunningAttempt> started = new LinkedBlockingQueue<>();
    private final Semaphore done = new Semaphore(0);
    private Spool spool;
    private Session session;

    @Override
    public RunningAttempt prepare(HeldAttempt attempt, Ticker ticker) {
        return new RunningAttempt(attempt, MemoryBudget.of(1 << 20).grant(), null, null, counts, ticker);
    }

    /** Heeds no interrupt, as native code does not. */
    @Override
    public Event run(RunningAttempt run) {
        started.add(run);
        done.acquireUninterruptibly();
        return new Event.Completed(run.attempt.number(), null, 0, 0, List.of(), List.of(), 0);
    }

    @BeforeEach
    void startOneSlotWithTwoAttemptsOfTwoSeconds() {
        spool = new Spool(tmp);
        session = new Session("job", JobTerms.ORDINARY, new Uploads(spool), 1, 0, Ticker.SYSTEM);
        slots.add(session.accept(List.of(attempt(1), attempt(2))));
        slots.start(1);
    }

    private static Attempt attempt(int number) {
        return new Attempt(number, 0, "", new Payload.Url(""), List.of(), Map.of(), Engine.AUTO, 2_000, false, false);
    }

    @AfterEach
    void stop() {
        slots.close();
        done.release(2);
        spool.close();
    }

    private void advance(long nanos) {
        now.addAndGet(nanos);
        slots.watch();
    }

    @Test
    void anAttemptFailsJustPastItsDeadlineAndItsLateResultIsIgnored() throws Exception {
        RunningAttempt first = started.take();
        advance(2 * SECOND);
        assertThat(first.stopped()).isFalse();
        advance(SECOND / 1000);
        assertThat(first.stopped()).isTrue();
        done.release();
        assertThat(started.take().attempt.number()).isEqualTo(2);
        assertThat(session.errors(null)).extracting(Event.Failed::cause).containsExactly(Cause.DEADLINE);
    }

    @Test
    void aThreadThatIgnoresItsStopForThreeSecondsIsReplaced() throws Exception {
        started.take();
        advance(3 * SECOND);
        advance(3 * SECOND);
        assertThat(slots.running()).extracting(WorkerStatus.Running::millis).containsExactly(6_000L);
        advance(1);
        assertThat(started.take().attempt.number()).isEqualTo(2);
        assertThat(slots.running()).hasSize(1);
    }

    @Test
    void timeSpentSuspendedDoesNotCount() throws Exception {
        RunningAttempt first = started.take();
        advance(3600 * SECOND);
        advance(2 * SECOND);
        assertThat(first.stopped()).isFalse();
        advance(SECOND);
        assertThat(first.stopped()).isTrue();
    }

    @Test
    void drainingHandsBackOnlyWhatWaits() throws Exception {
        started.take();
        slots.drain();
        assertThat(session.poll(0).events()).containsExactly(new Event.Started(1), new Event.Returned(2));
    }
}
