package io.renderfarm.client.job.run;

import io.renderfarm.api.Engine;
import io.renderfarm.api.wire.WorkerInfo;
import io.renderfarm.client.job.plan.Item;
import io.renderfarm.client.store.Location;
import io.renderfarm.client.tracker.ImageResult;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Supplier;

/** Which engines the workers that completed images have. Different engines give different bytes. */
final class EngineMix implements RunListener {
    private final Supplier<List<WorkerInfo>> connected;
    private final Engine asked;
    private final Map<String, Engine> engineByWorker = new HashMap<>();
    private final Set<String> used = new TreeSet<>();

    EngineMix(Supplier<List<WorkerInfo>> connected, Engine asked) {
        this.connected = connected;
        this.asked = asked;
    }

    @Override
    public void started(RunAccount account) {
        look();
    }

    @Override
    public void completed(Item item, List<Location> files, ImageResult result) {
        if (used.add(result.worker())) {
            look();
        }
    }

    private void look() {
        for (WorkerInfo worker : connected.get()) {
            engineByWorker.put(
                    worker.name(),
                    asked == Engine.AUTO
                            ? worker.capabilities().engines().get(0).engine()
                            : asked);
        }
    }

    /** The workers' names by engine. */
    Map<String, List<String>> workers() {
        Map<String, List<String>> names = new TreeMap<>();
        for (String worker : used) {
            Engine engine = engineByWorker.get(worker);
            if (engine != null) {
                names.computeIfAbsent(engine.name().toLowerCase(Locale.ROOT), first -> new ArrayList<>())
                        .add(worker);
            }
        }
        return names;
    }
}
