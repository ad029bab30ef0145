package io.renderfarm.client.watch.status;

import io.renderfarm.api.wire.JobStatus;
import io.renderfarm.api.wire.JobSummary;
import io.renderfarm.client.text.Units;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;

/** One job as it is shown. */
public record JobView(JobStatus status) {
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

    public JobSummary summary() {
        return status.summary();
    }

    /** A job that has images and waits for a worker counts as running. */
    public State state() {
        return switch (summary().state()) {
            case WAITING, RUNNING -> State.RUNNING;
            case PAUSED -> State.PAUSED;
            case VANISHED -> State.LOST;
            case ENDED -> State.ENDED;
        };
    }

    public boolean running() {
        return state() == State.RUNNING;
    }

    public double rate() {
        return running() ? status.rate() : 0;
    }

    /** The time left at the present rate; empty if the job is not moving. */
    public Optional<Duration> left() {
        int remaining = summary().all().left();
        return rate() > 0 && remaining > 0
                ? Optional.of(Duration.ofSeconds((long) Math.ceil(remaining / rate())))
                : Optional.empty();
    }

    /** How the job stands, in a few words. */
    public String pace() {
        String elapsed = Units.duration(Duration.ofMillis(summary().times().elapsedMillis()));
        return switch (state()) {
            case RUNNING ->
                elapsed + " so far, " + Units.tenths(rate()) + " images/s"
                        + left().map(time -> ", " + Units.duration(time) + " left")
                                .orElse("");
            case PAUSED -> "paused; 'renderfarm resume " + summary().id() + "' continues it";
            case LOST -> "its client stopped answering after " + elapsed;
            case ENDED -> (summary().all().aborted() > 0 ? "stopped after " : "finished in ") + elapsed;
        };
    }
}
