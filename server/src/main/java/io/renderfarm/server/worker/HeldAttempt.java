package io.renderfarm.server.worker;

import io.renderfarm.api.internal.text.Printable;
import io.renderfarm.api.wire.Attempt;
import io.renderfarm.api.wire.Event;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/** A task on this worker, from its arrival until its client releases it. */
final class HeldAttempt {
    static final Comparator<HeldAttempt> BY_PRIORITY =
            Comparator.<HeldAttempt>comparingInt(attempt -> attempt.task.id()).thenComparingLong(HeldAttempt::number);

    final Attempt task;
    final Session session;

    /** How it ended, or null while it waits or runs. Guarded by the session. */
    @Nullable
    Event outcome;

    HeldAttempt(Attempt task, Session session) {
        this.task = task;
        this.session = session;
    }

    long number() {
        return task.attempt();
    }

    @Override
    public String toString() {
        return Printable.of("job " + session.job + " task " + number() + " (" + task.name() + ")");
    }
}
