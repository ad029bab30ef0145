package io.renderfarm.client.lifecycle;

import io.renderfarm.api.wire.JobSummary;
import io.renderfarm.api.wire.JobSummary.State;
import java.time.Duration;
import java.util.Optional;

/** Where a job is in its life, with what is known only there. {@link JobLifecycle} has the transitions. */
sealed interface JobPhase {
    String A_WORKER = "a worker";

    /** The state that users see. {@code pauseOrdered} says whether the last order to pause or resume was to pause. */
    State state(boolean pauseOrdered);

    /** What it waits for whenever its state is {@code WAITING}. */
    default String waitingFor() {
        return A_WORKER;
    }

    default Optional<JobWork> work() {
        return Optional.empty();
    }

    /** How long it has rendered, at this time of the clock. */
    default Duration elapsed(long nanos) {
        return Duration.ZERO;
    }

    default JobSummary.Products products() {
        return JobSummary.Products.NONE;
    }

    /** It looks for its sources, or plans its outputs. */
    record Preparing() implements JobPhase {
        @Override
        public State state(boolean pauseOrdered) {
            return pauseOrdered ? State.PAUSED : State.RUNNING;
        }
    }

    /** It waits for the job that it comes after, or for one that writes in the same folder. */
    record AwaitingJob(String waitingFor) implements JobPhase {
        @Override
        public State state(boolean pauseOrdered) {
            return pauseOrdered ? State.PAUSED : State.WAITING;
        }
    }

    /**
     * It waits for its first worker.
     *
     * @param waiter the thread that waits
     * @param wasPaused whether the job has been paused at any time during this wait
     */
    record AwaitingWorker(Thread waiter, long sinceNanos, boolean wasPaused) implements JobPhase {
        @Override
        public State state(boolean pauseOrdered) {
            return pauseOrdered ? State.PAUSED : State.WAITING;
        }
    }

    /** Its images are with a tracker. A program may pause that directly, so the work is asked and not the last order. */
    record Rendering(JobWork images, long sinceNanos) implements JobPhase {
        @Override
        public State state(boolean pauseOrdered) {
            return images.isPaused() ? State.PAUSED : images.waitsForWorkers() ? State.WAITING : State.RUNNING;
        }

        @Override
        public Optional<JobWork> work() {
            return Optional.of(images);
        }

        @Override
        public Duration elapsed(long nanos) {
            return Duration.ofNanos(nanos - sinceNanos);
        }
    }

    /** Its last file is written, and it has yet to let go of its output folder. */
    record WindingUp(JobWork images, Duration time, JobSummary.Products products) implements JobPhase {
        @Override
        public State state(boolean pauseOrdered) {
            return State.RUNNING;
        }

        @Override
        public Optional<JobWork> work() {
            return Optional.of(images);
        }

        @Override
        public Duration elapsed(long nanos) {
            return time;
        }
    }

    /** It is over. {@code work} is empty if it never began to render. */
    record Ended(
            JobEnding ending, long epochMillis, Optional<JobWork> work, Duration time, JobSummary.Products products)
            implements JobPhase {
        @Override
        public State state(boolean pauseOrdered) {
            return State.ENDED;
        }

        @Override
        public Duration elapsed(long nanos) {
            return time;
        }
    }
}
