package io.renderfarm.server.worker;

import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.api.Engine;
import io.renderfarm.api.internal.Ticker;
import io.renderfarm.api.wire.Attempt;
import io.renderfarm.api.wire.JobTerms;
import io.renderfarm.api.wire.Payload;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class FairQueueTest {
    private static final long MILLISECOND = 1_000_000;

    private final FairQueue queue = new FairQueue();
    private long numbers;
    private long now;

    static HeldAttempt task(Session session, long number, int id) {
        return new HeldAttempt(
                new Attempt(number, id, "", new Payload.Url(""), List.of(), Map.of(), Engine.AUTO, 1, false, false),
                session);
    }

    private Session client(String job, int... ids) {
        return client(0, job, ids);
    }

    private Session client(int priority, String job, int... ids) {
        Session session = new Session(job, new JobTerms(priority, true), null, 1, 0, Ticker.SYSTEM);
        for (int id : ids) {
            queue.add(task(session, ++numbers, id), now);
        }
        return session;
    }

    /** Runs tasks in one slot, and returns how many each job had. */
    private Map<String, Integer> run(int tasks, Map<String, Integer> millisByJob) {
        Map<String, Integer> counts = new HashMap<>();
        for (int i = 0; i < tasks; i++) {
            HeldAttempt attempt = queue.next(now);
            now += millisByJob.get(attempt.session.job) * MILLISECOND;
            queue.ended(attempt, now);
            counts.merge(attempt.session.job, 1, Integer::sum);
        }
        return counts;
    }

    @Test
    void aClientsLowerIdsGoFirst() {
        client("a", 5, -1, 5, 0);
        assertThat(Stream.generate(() -> queue.next(0)).limit(4).map(HeldAttempt::number))
                .containsExactly(2L, 4L, 1L, 3L);
    }

    @Test
    void aFrameOfABlendFileWaitsForAllSlotsAndThenHasThemAlone() {
        Session session = new Session("a", JobTerms.ORDINARY, null, 4, 0, Ticker.SYSTEM);
        HeldAttempt before = task(session, 1, 0);
        HeldAttempt frame = new HeldAttempt(
                new Attempt(2, 0, "", new Payload.BlendFrame("", 1), List.of(), Map.of(), Engine.AUTO, 1, false, false),
                session);
        HeldAttempt after = task(session, 3, 0);
        List.of(before, frame, after).forEach(each -> queue.add(each, now));

        for (HeldAttempt each : List.of(before, frame, after)) {
            assertThat(queue.next(now)).isSameAs(each);
            assertThat(queue.next(now)).isNull();
            queue.ended(each, now);
        }
    }

    @Test
    void clientsShareTimeNotTurns() {
        client("slow", new int[100]);
        client("quick", new int[100]);
        assertThat(run(55, Map.of("slow", 100, "quick", 10))).isEqualTo(Map.of("slow", 5, "quick", 50));
    }

    @Test
    void theHighestJobGoesFirstAndLeavesNoArrearsAmongThoseBelow() {
        client(-1, "old", new int[100]);
        run(10, Map.of("old", 10));
        Session urgent = client(3, "urgent", new int[30]);

        assertThat(run(30, Map.of("urgent", 100))).isEqualTo(Map.of("urgent", 30));

        client(-1, "new", new int[100]);
        queue.forget(urgent);
        assertThat(run(20, Map.of("old", 10, "new", 10))).isEqualTo(Map.of("old", 10, "new", 10));
    }

    @Test
    void aSlotThatAHigherJobFreedIsKeptForItOnlyForAMoment() {
        client("low", 0);
        client(1, "high", 0);
        run(1, Map.of("high", 10));

        assertThat(queue.next(now + FairQueue.KEEP_NANOS - 1)).isNull();
        assertThat(queue.lookAgainMillis()).isPositive();
        assertThat(queue.next(now + FairQueue.KEEP_NANOS).session.job).isEqualTo("low");
        assertThat(queue.lookAgainMillis()).isZero();
    }

    @Test
    void aNewcomerGetsItsShareAndNoArrears() {
        client("old", new int[100]);
        run(50, Map.of("old", 10));
        client("new", new int[100]);
        assertThat(run(20, Map.of("old", 10, "new", 10))).isEqualTo(Map.of("old", 10, "new", 10));
    }
}
