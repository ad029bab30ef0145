package io.renderfarm.client.farm.schedule;

import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/** One try at a task on one worker. */
public final class Assignment {
    static final Comparator<Assignment> BY_PRIORITY =
            Comparator.<Assignment>comparingInt(attempt -> attempt.task.id()).thenComparingLong(Assignment::number);

    final Task task;
    final ConnectedWorker worker;
    final Eligibility eligibility;
    final long sentMillis;
    boolean started;

    /** Whether it was first in line, and still did not start. */
    boolean stuck;

    /** When it was asked back, while that is unanswered. */
    @Nullable
    Long recalledMillis;

    private final long number;
    private final boolean isolated;
    private final boolean retry;

    Assignment(
            long number,
            Task task,
            ConnectedWorker worker,
            Eligibility eligibility,
            boolean isolated,
            long sentMillis) {
        this.number = number;
        this.task = task;
        this.worker = worker;
        this.eligibility = eligibility;
        this.isolated = isolated;
        this.retry = task.history.retry();
        this.sentMillis = sentMillis;
    }

    public long number() {
        return number;
    }

    public Task task() {
        return task;
    }

    public boolean isolated() {
        return isolated;
    }

    public boolean retry() {
        return retry;
    }
}
