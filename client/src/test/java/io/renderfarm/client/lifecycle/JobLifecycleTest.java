package io.renderfarm.client.lifecycle;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.renderfarm.api.Status;
import io.renderfarm.api.wire.JobOrder;
import io.renderfarm.api.wire.JobStatus;
import io.renderfarm.api.wire.JobSummary;
import io.renderfarm.api.wire.JobSummary.Products;
import io.renderfarm.api.wire.JobSummary.State;
import io.renderfarm.api.wire.JobSummary.Times;
import io.renderfarm.api.wire.Tally;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JobLifecycleTest {
    private static final JobDescription DESCRIPTION = new JobDescription("abc", "in", "ana@studio", 2);
    private static final JobEnding SUCCESS = new JobEnding(0, null);
    private static final JobEnding HANG_UP = new JobEnding(129, "its terminal was closed");

    private final ManualClock clock = new ManualClock();
    private final JobLifecycle job = new JobLifecycle(DESCRIPTION, null, clock);
    private final Work work = new Work();

    /** A hundred images. Each call also checks that the lifecycle's lock is not held. */
    private class Work implements JobWork {
        int complete;
        int skipped;
        boolean paused;
        boolean starved;
        String stopReason;

        private <T> T unlocked(T answer) {
            assertThat(Thread.holdsLock(job)).isFalse();
            return answer;
        }

        @Override
        public JobProgress progress() {
            return unlocked(
                    new JobProgress(new Tally(0, Status.LOADING, 100, complete, skipped, 0, 0), List.of(), List.of()));
        }

        @Override
        public int queued() {
            return unlocked(7);
        }

        @Override
        public List<JobStatus.Failure> recentErrors() {
            return unlocked(List.of());
        }

        @Override
        public boolean waitsForWorkers() {
            return unlocked(starved);
        }

        @Override
        public boolean isPaused() {
            return unlocked(paused);
        }

        @Override
        public void setPaused(boolean pause) {
            paused = unlocked(pause);
        }

        @Override
        public Optional<String> stopReason() {
            return unlocked(Optional.ofNullable(stopReason));
        }
    }

    @AfterEach
    void clearInterrupt() {
        Thread.interrupted();
    }

    private String shown() {
        JobSummary summary = job.summary();
        return summary.state() + (summary.waitingFor() == null ? "" : " for " + summary.waitingFor());
    }

    @Test
    void aWholeLifeShowsEachStateAndItsTimes() {
        assertThat(shown()).isEqualTo("running");
        job.awaitJob("xyz");
        assertThat(shown()).isEqualTo("waiting for job xyz");
        job.awaitJob(null);
        assertThat(shown()).isEqualTo("waiting for another job");
        clock.advance(ofSeconds(60));
        job.stopWaiting();
        job.relabel("in -> out");
        job.awaitWorker();
        clock.advance(ofSeconds(5));
        assertThat(shown()).isEqualTo("waiting for a worker");
        assertThat(job.waitedForWorker()).isEqualTo(ofSeconds(5));
        job.stopWaiting();
        assertThat(job.waitedForWorker()).isZero();
        assertThat(job.summary().times()).isEqualTo(new Times(0, null, null, 0));

        job.startRendering(work);
        clock.advance(ofSeconds(10));
        assertThat(job.summary().times()).isEqualTo(new Times(0, 65_000L, null, 10_000));
        work.starved = true;
        assertThat(shown()).isEqualTo("waiting for a worker");

        work.complete = 100;
        Products products = new Products(
                List.of(), 0, Map.of(), Map.of(), 100, 1, 2, List.of(), List.of(), 0, List.of(), null, null, 0,
                List.of(), List.of(), null);
        job.windUp(ofSeconds(12), products);
        assertThat(shown()).isEqualTo("running");
        job.end(SUCCESS);
        clock.advance(ofSeconds(99));

        assertThat(job.summary())
                .isEqualTo(new JobSummary(
                        "abc",
                        "in -> out",
                        "ana@studio",
                        2,
                        State.ENDED,
                        null,
                        new Times(0, 65_000L, 75_000L, 12_000),
                        work.progress().all(),
                        List.of(),
                        List.of(),
                        0,
                        null,
                        products));
    }

    @Test
    void aResumedJobKeepsTheTimesOfItsSubmissionAndFirstStart() {
        clock.advance(ofSeconds(500));
        JobLifecycle resumed = new JobLifecycle(DESCRIPTION, new Times(1000, 2000L, 3000L, 1000), clock);
        resumed.startRendering(work);
        assertThat(resumed.summary().times()).isEqualTo(new Times(1000, 2000L, null, 0));
        assertThat(resumed.firstStart()).hasValue(2000);
    }

    @Test
    void aPauseBeforeTheStartShowsAtOnceAndHoldsTheImages() {
        job.awaitJob("xyz");
        job.obey(JobOrder.PAUSE);
        assertThat(shown()).isEqualTo("paused");
        job.stopWaiting();
        job.startRendering(work);
        assertThat(work.paused).isTrue();
        assertThat(job.isPaused()).isTrue();
        job.obey(JobOrder.RESUME);
        assertThat(shown()).isEqualTo("running");
    }

    @Test
    void aResumeThatOvertakesAPauseOnItsWayToTheImagesWins() {
        Work slow = new Work() {
            @Override
            public void setPaused(boolean pause) {
                if (pause) {
                    job.obey(JobOrder.RESUME);
                }
                super.setPaused(pause);
            }
        };
        job.startRendering(slow);
        job.obey(JobOrder.PAUSE);
        assertThat(slow.paused).isFalse();
    }

    @Test
    void aWaitForAWorkerRemembersAPauseUntilItStartsAfresh() {
        job.awaitWorker();
        assertThat(job.wasPausedWhileAwaitingWorker()).isFalse();
        job.obey(JobOrder.PAUSE);
        job.awaitWorker();
        job.obey(JobOrder.RESUME);
        assertThat(job.wasPausedWhileAwaitingWorker()).isTrue();
        job.awaitWorker();
        assertThat(job.wasPausedWhileAwaitingWorker()).isFalse();
    }

    @ParameterizedTest
    @CsvSource({"cancel, before", "cancel, during", "signal, before", "signal, during"})
    void aStopInterruptsTheWaitForAWorkerAndNothingAfterIt(String kind, String when) {
        Runnable stop = kind.equals("cancel") ? () -> job.obey(JobOrder.CANCEL) : () -> job.interrupt(HANG_UP);
        if (when.equals("before")) {
            stop.run();
            assertThat(Thread.currentThread().isInterrupted()).isFalse();
        }
        job.awaitWorker();
        if (when.equals("during")) {
            stop.run();
        }
        assertThat(Thread.currentThread().isInterrupted()).isTrue();
        job.stopWaiting();
        stop.run();
        assertThat(Thread.currentThread().isInterrupted()).isFalse();
        assertThat(job.isStopping()).isTrue();
    }

    @Test
    void aSignalDecidesTheEndingUnlessTheJobHadEnded() {
        job.interrupt(HANG_UP);
        assertThat(job.end(SUCCESS)).isEqualTo(HANG_UP);
        assertThat(job.summary().exitCode()).isEqualTo(129);
        assertThat(job.summary().stopped()).isEqualTo("its terminal was closed");

        JobLifecycle earlier = new JobLifecycle(DESCRIPTION, null, clock);
        earlier.end(SUCCESS);
        earlier.interrupt(HANG_UP);
        assertThat(earlier.end(new JobEnding(1, "late"))).isEqualTo(SUCCESS);
    }

    @Test
    void aJobThatIsStoppedInMidRunSaysWhyAndItsTimeStopsWithItsEnd() {
        job.startRendering(work);
        work.stopReason = "the disk is full";
        assertThat(job.summary().stopped()).isEqualTo("the disk is full");
        clock.advance(ofSeconds(3));
        job.end(new JobEnding(1, "the disk is full"));
        clock.advance(ofSeconds(3));
        assertThat(job.summary().times()).isEqualTo(new Times(0, 0L, 3000L, 3000));
    }

    @Test
    void thePaceCountsWhatWasRenderedAndNotWhatWasUpToDate() {
        assertThat(job.status()).isEqualTo(JobStatus.idle(job.summary()));
        job.startRendering(work);
        job.status();
        work.skipped = 60;
        work.complete = 10;
        clock.advance(ofSeconds(2));
        assertThat(job.status()).returns(5.0, JobStatus::rate).returns(7, JobStatus::queued);
    }

    @Test
    void aTransitionOutOfOrderIsRefused() {
        assertThatIllegalStateException().isThrownBy(job::stopWaiting);
        assertThatIllegalStateException().isThrownBy(() -> job.windUp(ofSeconds(1), Products.NONE));
        job.awaitJob("xyz");
        assertThatIllegalStateException().isThrownBy(job::awaitWorker);
        assertThatIllegalStateException().isThrownBy(() -> job.startRendering(work));
        job.end(SUCCESS);
        assertThatIllegalStateException()
                .isThrownBy(() -> job.awaitJob("xyz"))
                .withMessage("a job cannot wait for a job in the phase Ended");
    }

    @ParameterizedTest
    @CsvSource({"0, 0, 0", "1, 0, 1", "0, 1, 1"})
    void aJobThatNothingStoppedFailsIfAnImageDid(int errored, int aborted, int exitCode) {
        assertThat(JobEnding.afterRendering(new Tally(0, 0, 5, 5 - errored - aborted, 0, errored, aborted)))
                .isEqualTo(new JobEnding(exitCode, null));
    }
}
