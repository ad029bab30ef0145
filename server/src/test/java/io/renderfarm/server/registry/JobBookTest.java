package io.renderfarm.server.registry;

import static io.renderfarm.api.wire.JobSummary.State.ENDED;
import static io.renderfarm.api.wire.JobSummary.State.PAUSED;
import static io.renderfarm.api.wire.JobSummary.State.RUNNING;
import static io.renderfarm.api.wire.JobSummary.State.VANISHED;
import static io.renderfarm.api.wire.JobSummary.State.WAITING;
import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.api.wire.JobOrder;
import io.renderfarm.api.wire.JobStatus;
import io.renderfarm.api.wire.JobSummary;
import io.renderfarm.api.wire.Tally;
import java.util.List;
import org.junit.jupiter.api.Test;

class JobBookTest {
    private static final long EPOCH = 1_000_000_000_000L;

    private long now;
    private JobBook book = open(List.of());

    private JobBook open(List<JobBook.Page> saved) {
        return new JobBook(saved, () -> now, () -> EPOCH + now);
    }

    static JobSummary job(String id, JobSummary.State state) {
        return job(id, state, 0, 1_000);
    }

    private static JobSummary job(String id, JobSummary.State state, int priority, long elapsed) {
        return new JobSummary(
                id,
                "photos -> out",
                "me@here",
                priority,
                state,
                null,
                new JobSummary.Times(EPOCH, state == WAITING ? null : EPOCH, null, elapsed),
                new Tally(0, 1, state == WAITING ? 0 : 1, 0, 0, 0, 0),
                List.of(),
                List.of(),
                null,
                null,
                JobSummary.Products.NONE);
    }

    private JobOrder record(JobSummary job) {
        return book.record(JobStatus.idle(job));
    }

    private void pass(int seconds) {
        for (int i = 0; i < seconds; i++) {
            now += 1_000;
            book.sweep();
        }
    }

    private JobSummary known(String id) {
        return book.find(List.of(id)).get(0);
    }

    @Test
    void listsTheQueueByPriorityAndThenWhatIsOverLatestFirst() {
        record(job("long", RUNNING));
        record(job("first", ENDED));
        record(job("low", WAITING, -1, 0));
        record(job("plain", PAUSED));
        record(job("high", RUNNING, 5, 0));
        record(job("long", ENDED));

        assertThat(book.names()).containsExactly("high", "plain", "low", "long", "first");
    }

    @Test
    void keepsAThousandJobsAndNeverForgetsOneThatGoesOn() {
        record(job("oldest", RUNNING));
        for (int i = 0; i < 1_200; i++) {
            record(job("j" + i, ENDED));
        }

        assertThat(book.names()).hasSize(1_000).startsWith("oldest", "j1199").endsWith("j201");
    }

    @Test
    void aSilentJobVanishesWhenItsLeaseEndsAndReturnsIfItIsHeardAgain() {
        record(job("j", PAUSED));
        record(job("done", ENDED));
        pass(14);
        assertThat(known("j").state()).isEqualTo(PAUSED);

        pass(1);
        assertThat(known("j").state()).isEqualTo(VANISHED);
        assertThat(known("j").times().ended()).isEqualTo(EPOCH);
        assertThat(known("done").state()).isEqualTo(ENDED);
        assertThat(book.ask("j", JobOrder.CANCEL)).isFalse();

        record(job("j", RUNNING));
        assertThat(known("j").state()).isEqualTo(RUNNING);
    }

    @Test
    void statusShowsAJobThatHasImagesUntilTwoMinutesAfterItsClientFellSilent() {
        record(job("no images yet", WAITING));
        book.record(new JobStatus(job("j", RUNNING), 7, 2.5, List.of()));

        pass(14);
        assertThat(book.recent()).containsExactly(new JobStatus(job("j", RUNNING), 7, 2.5, List.of()));
        pass(1);
        assertThat(book.recent()).extracting(job -> job.summary().state()).containsExactly(VANISHED);
        pass(104);
        assertThat(book.recent()).hasSize(1);
        pass(1);
        assertThat(book.recent()).isEmpty();
    }

    @Test
    void afterARestartAJobHasOneLeaseToBeHeardOfAgain() {
        record(job("gone", RUNNING));
        record(job("alive", RUNNING));
        now = 3_600_000;
        book = open(book.pages());
        pass(14);
        assertThat(known("gone").state()).isEqualTo(RUNNING);
        record(job("alive", RUNNING));
        pass(1);

        assertThat(known("alive").state()).isEqualTo(RUNNING);
        assertThat(known("gone").state()).isEqualTo(VANISHED);
        assertThat(known("gone").times().ended()).isEqualTo(EPOCH);
    }

    @Test
    void aRegistryThatWasSuspendedBlamesNoJob() {
        record(job("j", RUNNING));
        now += 60_000;
        pass(14);

        assertThat(known("j").state()).isEqualTo(RUNNING);
    }

    @Test
    void aPauseIsRepeatedUntilItIsObeyedAndThenMayBeUndoneElsewhere() {
        record(job("j", RUNNING));
        assertThat(book.ask("j", JobOrder.PAUSE)).isTrue();

        assertThat(record(job("j", RUNNING))).isEqualTo(JobOrder.PAUSE);
        assertThat(record(job("j", RUNNING))).isEqualTo(JobOrder.PAUSE);
        assertThat(record(job("j", PAUSED))).isEqualTo(JobOrder.NONE);
        assertThat(record(job("j", RUNNING))).isEqualTo(JobOrder.NONE);

        book.ask("j", JobOrder.RESUME);
        assertThat(record(job("j", PAUSED))).isEqualTo(JobOrder.RESUME);
    }

    @Test
    void aCancelReachesTheJobsClientOutranksAPauseAndEndsWithThatRun() {
        assertThat(book.ask("j", JobOrder.CANCEL)).isFalse();
        assertThat(record(job("j", WAITING))).isEqualTo(JobOrder.NONE);
        assertThat(book.ask("j", JobOrder.CANCEL)).isTrue();
        assertThat(record(job("j", RUNNING))).isEqualTo(JobOrder.CANCEL);
        book.ask("j", JobOrder.PAUSE);
        assertThat(record(job("j", RUNNING))).isEqualTo(JobOrder.CANCEL);

        assertThat(record(job("j", RUNNING, 0, 5)))
                .as("killed and started again")
                .isEqualTo(JobOrder.NONE);

        book.ask("j", JobOrder.CANCEL);
        record(job("j", ENDED));
        assertThat(book.ask("j", JobOrder.CANCEL)).isFalse();
        assertThat(record(job("j", RUNNING))).as("ended and started again").isEqualTo(JobOrder.NONE);
    }

    @Test
    void aChangeOfStateIsSavedAtOnceAndCountsNowAndThen() {
        record(job("j", RUNNING));
        assertThat(book.takeUnsaved()).hasSize(1);
        now += JobBook.SAVE_COUNTS.toMillis() - 1;
        record(job("j", RUNNING));
        assertThat(book.takeUnsaved()).isEmpty();
        now++;
        record(job("j", RUNNING));
        assertThat(book.takeUnsaved()).hasSize(1);
        record(job("j", PAUSED));
        assertThat(book.takeUnsaved()).hasSize(1);
    }
}
