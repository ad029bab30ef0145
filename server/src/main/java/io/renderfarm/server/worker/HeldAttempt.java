package io.renderfarm.server.worker;

import io.renderfarm.api.internal.text.Printable;
import io.renderfarm.api.wire.Attempt;
import io.renderfarm.api.wire.Event;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/** An attempt on this worker, from its arrival until its client releases it. */
final class HeldAttempt {
    static final Comparator<HeldAttempt> BY_PRIORITY = Comparator.<HeldAttempt>comparingInt(
                    attempt -> attempt.request.id())
            .thenComparingLong(HeldAttempt::number);

    final Attempt request;
    final Session session;

    /** How it ended, or null while it waits or runs. Guarded by the session. */
    @Nullable
    Event outcome;

    HeldAttempt(Attempt request, Session session) {
        this.request = request;
        this.session = session;
    }

    long number() {
        return request.attempt();
    }

    @Override
    public String toString() {
        return Printable.of("job " + session.job + " task " + number() + " (" + request.name() + ")");
    }
}
