package io.renderfarm.client.farm.schedule;

import io.renderfarm.api.Cause;
import io.renderfarm.api.wire.Event;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/**
 * A task as the scheduler sees it. Exactly one of {@link #failed}, {@link #aborted} and a commit ends it. Every method
 * is called on the scheduler's thread and must not block.
 */
public abstract class Task {
    static final Comparator<Task> BY_PRIORITY =
            Comparator.comparingInt(Task::id).thenComparingLong(task -> task.order);

    enum State {
        NEW,
        QUEUED,
        ASSIGNED,
        COMMITTING,
        ENDED
    }

    /**
     * What a worker must download before a task can have a slot.
     *
     * @param host equal for tasks that share a server's connections
     * @param connections how many of those a worker downloads at once
     */
    public record Download(String host, int connections) {}

    State state = State.NEW;
    long order;
    History history = History.NONE;
    boolean cancelled;

    /** The worker that it was taken from for not starting. That happens once, or a slow upload would never end. */
    @Nullable
    String stuckOn;

    /** Set while QUEUED. */
    @Nullable
    Eligibility eligibility;

    /** The current attempt, set while ASSIGNED or COMMITTING. */
    @Nullable
    Assignment<?> attempt;

    protected abstract int id();

    protected abstract Needs needs();

    /** Null if its source comes from the client or a shared folder. */
    protected @Nullable Download download() {
        return null;
    }

    /** A stage was reached: {@link Event.Sized}, {@link Event.Progress} or {@link Event.FrameDone}. */
    protected abstract void reached(Event stage);

    /** The attempt did not succeed, and there will be another. */
    protected abstract void retrying(String reason, String worker);

    protected abstract void failed(Cause cause, String reason, @Nullable String worker);

    protected abstract void aborted();
}
