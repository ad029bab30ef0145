package io.renderfarm.client.farm.schedule;

import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/** The scheduler's record of an attempt: which task it gave to which worker, and when. */
public final class Assignment<T extends Task> {
    static final Comparator<Assignment<?>> BY_PRIORITY =
            Comparator.<Assignment<?>>comparingInt(attempt -> attempt.task.id()).thenComparingLong(Assignment::number);

    final T task;
    final ConnectedWorker<T> worker;
    final Eligibility eligibility;
    final long sentMillis;
    boolean downloading;

    /** When its source was on the worker, so that it lacked only a slot. */
    long readyMillis;

    boolean started;

    /** Whether it has been next in its worker's queue for too long without starting. */
    boolean stuck;

    /** When it was recalled; null unless a recall is unanswered. */
    @Nullable
    Long recalledMillis;

    private volatile boolean unreadable;

    private final long number;
    private final boolean isolated;
    private final boolean retry;

    Assignment(
            long number,
            T task,
            ConnectedWorker<T> worker,
            Eligibility eligibility,
            boolean isolated,
            long sentMillis) {
        this.number = number;
        this.task = task;
        this.worker = worker;
        this.eligibility = eligibility;
        this.isolated = isolated;
        this.retry = task.setbacks.retry();
        this.sentMillis = sentMillis;
        readyMillis = sentMillis;
    }

    public long number() {
        return number;
    }

    public T task() {
        return task;
    }

    public boolean isolated() {
        return isolated;
    }

    public boolean retry() {
        return retry;
    }

    /** Whether the task is no longer wanted. Any thread may ask. */
    public boolean isCancelled() {
        return task.cancelled;
    }

    /** Notes, from any thread, that the client could not read what it was to send, which is no error of the worker's. */
    public void markUnreadable() {
        unreadable = true;
    }

    /** The worker to name in a failure; none if the client could not read the source. */
    @Nullable
    String answerable() {
        return unreadable ? null : worker.info.name();
    }
}
