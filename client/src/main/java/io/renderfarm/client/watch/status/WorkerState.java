package io.renderfarm.client.watch.status;

import io.renderfarm.api.wire.FarmStatus;
import io.renderfarm.api.wire.Protocol;
import java.util.Locale;

/** A worker's condition. The names in lower case are in {@code status --json} and the metrics. */
public enum WorkerState {
    BUSY,
    IDLE,
    /** It finishes what it is running and takes no more. */
    DRAINING,
    /** It has missed several heartbeats, but its lease still runs. */
    SILENT,
    /** Its lease has ended, and its tasks have gone to others. */
    LOST;

    private static final long SILENT_MILLIS = Protocol.HEARTBEAT.multipliedBy(4).toMillis();

    static WorkerState of(FarmStatus.Worker worker) {
        if (worker.lost()) {
            return LOST;
        }
        if (worker.silentMillis() >= SILENT_MILLIS) {
            return SILENT;
        }
        if (worker.status().draining()) {
            return DRAINING;
        }
        return worker.status().running().isEmpty() ? IDLE : BUSY;
    }

    /** Whether it takes work. */
    public boolean healthy() {
        return this == BUSY || this == IDLE;
    }

    /** Whether what it last said is still true. */
    public boolean answers() {
        return this != SILENT && this != LOST;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
