package io.renderfarm.client.farm.schedule;

import io.renderfarm.api.Cause;
import io.renderfarm.api.wire.ErrorDetail;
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

    State state = State.NEW;
    long order;
    Setbacks setbacks = Setbacks.NONE;
    volatile boolean cancelled;

    /**
     * The worker from which it was recalled as stuck. That is done only once, or a task with a slow upload would move
     * from worker to worker for ever.
     */
    @Nullable
    String stuckOn;

    /** Its {@link #downloadsFrom}, once it has been offered. */
    @Nullable
    String host;

    /** Set while QUEUED. */
    @Nullable
    Eligibility eligibility;

    /** The current attempt, set while ASSIGNED or COMMITTING. */
    @Nullable
    Assignment<?> attempt;

    protected abstract int id();

    protected abstract Needs needs();

    /** The server that a worker must download from before the task can have a slot, if there is one. */
    protected @Nullable String downloadsFrom() {
        return null;
    }

    /** A stage was reached: {@link Event.Sized}, {@link Event.Progress} or {@link Event.FrameDone}. */
    protected abstract void reached(Event stage);

    /** A worker has reported a failure. {@link #retrying} or {@link #failed} follows. */
    protected void attemptFailed(ErrorDetail detail) {}

    /** The attempt did not succeed, and there will be another. */
    protected abstract void retrying(String reason, String worker);

    protected abstract void failed(Cause cause, String reason, @Nullable String worker);

    protected abstract void aborted();
}
