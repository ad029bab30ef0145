package io.renderfarm.client.farm.schedule;

import io.renderfarm.api.Cause;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What has gone wrong with a task, and the retry policy that follows from it.
 *
 * @param refusedBy workers that cannot do it
 * @param failedOn workers whose fault it was, once for each time
 * @param fatal how often it crashed a child process or ran past its deadline
 * @param losses how often it was on a worker that was lost
 * @param refusal the last refusal's reason
 */
record Setbacks(
        Set<String> refusedBy,
        List<String> failedOn,
        int fatal,
        int losses,
        @Nullable String refusal) {
    static final Setbacks NONE = new Setbacks(Set.of(), List.of(), 0, 0, null);

    static final int FAULTS = 3;

    /** Two, because once may be the machine's doing: its out-of-memory killer, or a stall. */
    static final int FATAL = 2;

    /** High, because losing a worker is rarely the doing of a task that is already isolated. */
    static final int LOSSES = 8;

    /** The setbacks after a failure on a worker, or null if the task must not be tried again. */
    @Nullable
    Setbacks after(Cause cause, String reason, String worker) {
        return switch (cause) {
            case BAD_INPUT, TOO_LARGE, OUTPUT -> null;
            case UNSUPPORTED -> new Setbacks(Set.copyOf(with(refusedBy, worker)), failedOn, fatal, losses, reason);
            case WORKER_FAULT ->
                failedOn.size() + 1 < FAULTS
                        ? new Setbacks(refusedBy, with(failedOn, worker), fatal, losses, refusal)
                        : null;
            case CRASH, DEADLINE ->
                fatal + 1 < FATAL ? new Setbacks(refusedBy, with(failedOn, worker), fatal + 1, losses, refusal) : null;
        };
    }

    /** The setbacks after its worker was lost, or null if the task must not be tried again. */
    @Nullable
    Setbacks afterLoss() {
        return losses + 1 < LOSSES ? new Setbacks(refusedBy, failedOn, fatal, losses + 1, refusal) : null;
    }

    /** Whether the picture may be what killed or hung a worker. */
    boolean suspect() {
        return fatal > 0 || losses > 0;
    }

    boolean retry() {
        return losses > 0 || !failedOn.isEmpty();
    }

    private static List<String> with(Collection<String> workers, String another) {
        return Stream.concat(workers.stream(), Stream.of(another)).toList();
    }
}
