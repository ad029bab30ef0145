package io.renderfarm.client.farm.schedule;

import io.renderfarm.api.wire.WorkerInfo;
import java.util.LinkedHashMap;
import java.util.Map;

/** One connection to a worker, and the attempts that it holds. A worker that comes back gets a new one. */
public final class ConnectedWorker<T extends Task> {
    /** Work to keep waiting behind each slot, so that none idles while a result goes out and a task comes in. */
    private static final long AHEAD_NANOS = 100_000_000;

    private static final int MOST_AHEAD = 32;

    /** The most attempts that a worker holds beyond its window, however many IDs and hosts their downloads have. */
    private static final int MOST_HELD = 1_024;

    /** A recall unanswered for this long means that the worker is frozen or cut off, though not yet lost. */
    static final long RECALL_MILLIS = 1_000;

    /** An attempt that is next in the queue for this long is stuck, perhaps behind another client's tasks. */
    static final long STUCK_MILLIS = 2_000;

    final WorkerInfo info;
    final WorkerCommands<T> commands;
    final Map<Long, Assignment<T>> held = new LinkedHashMap<>();
    final DownloadWindow downloads;
    int committing;
    boolean draining;
    long slotFreedMillis = Long.MIN_VALUE;
    private double meanNanos;

    /** How many tasks like the last that it was sent it runs at once. */
    private int slots;

    ConnectedWorker(WorkerInfo info, WorkerCommands<T> commands, int connections) {
        downloads = new DownloadWindow(connections);
        this.info = info;
        this.commands = commands;
        slots = info.slots();
    }

    /** A frame of a .blend file takes all of the worker's slots, so for those it has only one. */
    void hold(Assignment<T> attempt, Needs needs) {
        held.put(attempt.number(), attempt);
        slots = needs.blender() == null ? info.slots() : 1;
    }

    int freeSlots() {
        return Math.max(0, slots - held.size());
    }

    double load() {
        return (double) held.size() / slots;
    }

    /** Results that are not yet stored count too, so a slow disk slows the farm instead of filling memory. */
    boolean hasRoom() {
        int ready = held.size() - downloads.size();
        return !draining && ready < window() && ready + storing() < 2 * window();
    }

    /** How many results wait to be stored. An upload that has a connection is not waiting. */
    private int storing() {
        return commands.uploads() ? Math.max(0, committing - downloads.connections) : committing;
    }

    /**
     * Whether the worker may be sent this task. Downloaded tasks may queue beyond the window, one for each connection,
     * so that the slots stay busy during the next downloads. Tasks of a higher ID are not counted, as recalling them
     * would waste their downloads.
     */
    boolean hasRoomFor(T task) {
        if (task.host == null) {
            return hasRoom();
        }
        int before = 0;
        for (Assignment<T> attempt : held.values()) {
            before += !attempt.downloading && attempt.task.id() <= task.id() ? 1 : 0;
        }
        long most = window() + downloads.connections;
        return !draining && before < most && before + storing() < most + window() && held.size() < most + MOST_HELD;
    }

    private long window() {
        long ahead = meanNanos == 0 ? 1 : Math.max(1, Math.min(MOST_AHEAD, Math.round(AHEAD_NANOS / meanNanos)));
        return slots * (1 + ahead);
    }

    void took(long nanos) {
        meanNanos = meanNanos == 0 ? nanos : 0.8 * meanNanos + 0.2 * nanos;
    }

    /**
     * Whether an attempt waits for a slot, and is worth moving to another worker. The news that it has started may be
     * on its way, so this judges by how many attempts are ahead of it.
     */
    boolean keepsWaiting(Assignment<T> attempt, long now) {
        if (attempt.started || attempt.downloading) {
            return false;
        }
        int before = 0;
        for (Assignment<T> other : held.values()) {
            if (other.recalledMillis != null && now - other.recalledMillis >= RECALL_MILLIS) {
                return false;
            }
            before +=
                    other.started || (!other.downloading && Assignment.BY_PRIORITY.compare(other, attempt) < 0) ? 1 : 0;
        }
        if (before >= slots) {
            // Elsewhere it would be downloaded again, which pays only if the wait here is longer than that took.
            long wait = Math.max(now - attempt.readyMillis, Math.round(meanNanos / 1e6 * before / slots));
            return wait >= attempt.readyMillis - attempt.sentMillis;
        }
        long firstInLineSince = Math.max(attempt.readyMillis, slotFreedMillis);
        attempt.stuck = attempt.task.stuckOn == null && now - firstInLineSince >= STUCK_MILLIS;
        return attempt.stuck;
    }
}
