package io.renderfarm.client.cli;

import io.renderfarm.api.wire.JobSummary.State;
import io.renderfarm.client.text.Units;
import java.time.Duration;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The time that a job gets to return after it has vanished from a farm, in case it has only lost its network. */
final class VanishedJobGrace {
    private static final Duration LENGTH = Duration.ofSeconds(90);

    private final String job;
    private final Consumer<String> notice;
    private @Nullable Long sinceNanos;

    VanishedJobGrace(String job, Consumer<String> notice) {
        this.job = job;
        this.notice = notice;
    }

    /** Takes the registry's latest answer, and says whether the job is over for good. */
    boolean isOver(State state, long nanos) {
        if (state != State.VANISHED) {
            if (sinceNanos != null) {
                notice.accept("job " + job + " is back");
            }
            sinceNanos = null;
            return state == State.ENDED;
        }
        if (sinceNanos == null) {
            sinceNanos = nanos;
            notice.accept("job " + job + " has vanished; waiting up to " + Units.duration(LENGTH)
                    + " in case only its network is away");
        }
        return nanos - sinceNanos >= LENGTH.toNanos();
    }

    /** While the registry is away the job cannot report to it, so its time starts afresh. */
    void registryIsAway(long nanos) {
        if (sinceNanos != null) {
            sinceNanos = nanos;
        }
    }
}
