package io.renderfarm.client.watch.status;

import io.renderfarm.api.wire.FarmStatus;
import io.renderfarm.api.wire.JobStatus;
import io.renderfarm.client.text.Units;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;

/** One job as it is shown. */
public record JobView(JobStatus status, State state) {
    /** The names in lower case are in {@code status --json}. */
    public enum State {
        RUNNING,
        PAUSED,
        /** Its client fell silent without ending it. */
        LOST,
        ENDED;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    static JobView of(FarmStatus.Job job) {
        State heard = job.status().paused() ? State.PAUSED : State.RUNNING;
        return new JobView(job.status(), job.status().ended() ? State.ENDED : job.lost() ? State.LOST : heard);
    }

    /** The images that have ended, well or badly. */
    public static int finished(JobStatus.Group group) {
        return group.complete() + group.errored() + group.aborted();
    }

    /** The share of images that were completed or errored, rounded down, so that 100 means all. */
    public static int percent(JobStatus.Group group) {
        return group.total() == 0 ? 0 : (int) (100L * (group.complete() + group.errored()) / group.total());
    }

    public boolean running() {
        return state == State.RUNNING;
    }

    public double rate() {
        return running() ? status.rate() : 0;
    }

    /** The time left at the present rate; empty if the job is not moving. */
    public Optional<Duration> left() {
        int remaining = status.all().total() - finished(status.all());
        return rate() > 0 && remaining > 0
                ? Optional.of(Duration.ofSeconds((long) Math.ceil(remaining / rate())))
                : Optional.empty();
    }

    /** How the job stands, in a few words. */
    public String pace() {
        String elapsed = Units.duration(Duration.ofMillis(status.elapsedMillis()));
        return switch (state) {
            case RUNNING ->
                elapsed + " so far, " + Units.tenths(rate()) + " images/s"
                        + left().map(time -> ", " + Units.duration(time) + " left")
                                .orElse("");
            case PAUSED -> "paused; 'renderfarm resume " + status.id() + "' continues it";
            case LOST -> "its client stopped answering after " + elapsed;
            case ENDED -> (status.all().aborted() > 0 ? "stopped after " : "finished in ") + elapsed;
        };
    }
}
