package io.renderfarm.client.farm.schedule;

import io.renderfarm.api.Cause;
import io.renderfarm.api.Engine;
import io.renderfarm.api.Format;
import io.renderfarm.api.wire.Capabilities;
import io.renderfarm.api.wire.Event;
import io.renderfarm.api.wire.WorkerInfo;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** A task that records how it ends. */
class FakeTask extends Task {
    final int id;
    final Needs needs;
    final List<String> ends = new ArrayList<>();
    String reason;

    FakeTask(int id, Format source, String... filters) {
        this(new Needs(Engine.AUTO, Set.of(), Set.of(filters), source, false, null), id);
    }

    FakeTask(Needs needs, int id) {
        this.id = id;
        this.needs = needs;
    }

    static WorkerInfo worker(String name, int slots, Set<Format> reads, String... filters) {
        Capabilities.EngineInfo engine = new Capabilities.EngineInfo(Engine.JAVA, "17", reads, reads);
        return new WorkerInfo(
                name, name, null, slots, new Capabilities(List.of(engine), List.of(), Set.of(filters)), "dev");
    }

    static Event.Completed completion(Assignment<Task> attempt, long millis) {
        return new Event.Completed(attempt.number(), Format.JPEG, 1, 0, List.of(), List.of(), millis * 1_000_000);
    }

    @Override
    protected int id() {
        return id;
    }

    @Override
    protected Needs needs() {
        return needs;
    }

    @Override
    protected void reached(Event stage) {}

    @Override
    protected void retrying(String reason, String worker) {}

    @Override
    protected void failed(Cause cause, String reason, String worker) {
        this.reason = reason;
        ends.add(cause.name());
    }

    @Override
    protected void aborted() {
        ends.add("ABORTED");
    }
}
