package io.renderfarm.client.watch.status;

import io.renderfarm.api.wire.JobStatus;
import io.renderfarm.api.wire.JobSummary;
import io.renderfarm.api.wire.JobSummary.State;
import io.renderfarm.client.text.Units;
import java.time.Duration;
import java.util.Optional;

/** One job as it is shown. */
public record JobView(JobStatus status) {
    public JobSummary summary() {
        return status.summary();
    }

    public State state() {
        return summary().state();
    }

    /** For the rates and the metrics, a job that has images and waits for a worker counts as running. */
    public boolean running() {
        return state() == State.RUNNING || state() == State.WAITING;
    }

    /** The order in which {@code status} lists jobs, the lowest first. */
    int rank() {
        return switch (state()) {
            case WAITING, RUNNING -> 0;
            case PAUSED -> 1;
            case VANISHED -> 2;
            case ENDED -> 3;
        };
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

    /** How the job stands, in a few words. It names a state as {@code jobs} does. */
    public String pace() {
        String elapsed = Units.duration(Duration.ofMillis(summary().times().elapsedMillis()));
        return switch (state()) {
            case RUNNING ->
                elapsed + " so far, " + Units.tenths(rate()) + " images/s"
                        + left().map(time -> ", " + Units.duration(time) + " left")
                                .orElse("");
            case WAITING -> "waiting for " + summary().waitingFor() + "; " + elapsed + " so far";
            case PAUSED -> "paused; 'renderfarm resume " + summary().id() + "' continues it";
            case VANISHED -> "vanished: its client stopped answering after " + elapsed;
            case ENDED -> "ended after " + elapsed + (summary().all().aborted() > 0 ? ", before its last image" : "");
        };
    }
}
