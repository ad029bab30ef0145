package io.renderfarm.server.worker;

import io.renderfarm.api.text.Printable;
import io.renderfarm.api.wire.Event;
import io.renderfarm.api.wire.Task;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/** A task on this worker, from its arrival until its client releases it. */
final class Attempt {
    static final Comparator<Attempt> BY_PRIORITY =
            Comparator.<Attempt>comparingInt(attempt -> attempt.task.id()).thenComparingLong(Attempt::number);

    final Task task;
    final Session session;

    /** How it ended, or null while it waits or runs. Guarded by the session. */
    @Nullable
    Event outcome;

    Attempt(Task task, Session session) {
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
