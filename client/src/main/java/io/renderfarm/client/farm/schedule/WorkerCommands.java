package io.renderfarm.client.farm.schedule;

import io.renderfarm.api.wire.Event;
import java.time.Duration;

/** The scheduler's way to one worker. No method blocks; answers come back through the {@link Scheduler}. */
public interface WorkerCommands<T extends Task> {
    void send(Assignment<T> attempt);

    /** Asks for an attempt back if it has not started, and with {@code abort} stops it if it has. */
    void recall(Assignment<T> attempt, boolean abort);

    /** Stores the results, and answers with {@link Scheduler#committed} or {@link Scheduler#commitFailed}. */
    void commit(Assignment<T> attempt, Event.Completed result);

    /** The attempt is over, so whatever is held for it can go. */
    void release(long attempt);

    /** Whether the worker has been storing results by uploads, which wait for a server side by side. */
    default boolean uploads() {
        return false;
    }

    /** The worker gets no new tasks for a while, because it fails those that others complete. */
    void setAside(Duration time);
}
