package io.renderfarm.client.watch.status;

import io.renderfarm.api.wire.FarmStatus;
import io.renderfarm.api.wire.WorkerInfo;
import io.renderfarm.api.wire.WorkerStatus;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One worker as it is shown. One that does not answer keeps its totals, but counts as running nothing. */
public record WorkerView(WorkerInfo info, WorkerStatus status, WorkerState state, Duration silence) {
    static WorkerView of(FarmStatus.Worker worker) {
        return new WorkerView(
                worker.info(), worker.status(), WorkerState.of(worker), Duration.ofMillis(worker.silentMillis()));
    }

    public String name() {
        return info.name();
    }

    /** The sources in its slots. A frame of a .blend file comes with how far it is. */
    public List<String> running() {
        return state.answers()
                ? status.running().stream()
                        .map(task ->
                                task.source() + (task.framePercent() == null ? "" : " " + task.framePercent() + "%"))
                        .toList()
                : List.of();
    }

    /** Such a frame takes them all. */
    public int busySlots() {
        int tasks = running().size();
        return tasks > 0 && status.running().get(0).framePercent() != null ? info.slots() : tasks;
    }

    /** Which job avoids it, and why; null if none does. */
    public @Nullable String setAside() {
        return state.answers() ? status.setAside() : null;
    }

    public int queued() {
        return state.answers() ? status.queued() : 0;
    }

    public double rate() {
        return state.answers() ? status.rate() : 0;
    }

    /** Its preferred engine and that engine's version. */
    public String engine() {
        return info.capabilities().engines().stream()
                .findFirst()
                .map(engine -> engine.engine() + " " + engine.version())
                .orElse("none");
    }

    /** When it was last heard, in one short word. */
    public String heard() {
        long seconds = silence.toSeconds();
        if (state.answers()) {
            return "now";
        }
        return seconds < 100 ? seconds + " s" : seconds / 60 + " min";
    }
}
