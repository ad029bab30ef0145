package io.renderfarm.bench.farm;

import io.renderfarm.api.Engine;
import io.renderfarm.api.internal.Threads;
import io.renderfarm.api.internal.net.ListenSettings;
import io.renderfarm.api.internal.spi.Limits;
import io.renderfarm.api.internal.spi.Servers;
import io.renderfarm.api.internal.spi.Service;
import io.renderfarm.api.internal.spi.Services;
import io.renderfarm.api.internal.spi.WorkerSettings;
import io.renderfarm.api.plugin.Arguments;
import io.renderfarm.api.plugin.FilterPlugin;
import io.renderfarm.api.plugin.Operation;
import io.renderfarm.api.plugin.Parameter;
import io.renderfarm.api.wire.Address;
import io.renderfarm.api.wire.Protocol;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Many real one-slot workers in one process, and the filter that stands for their work: it sleeps. The slowest worker
 * takes four times as long as the fastest, and each task from half to one and a half times its worker's mean.
 * Arguments: REGISTRY COUNT SHARE.
 */
public final class SimulatedWorkers implements FilterPlugin {
    private static final Parameter<Integer> MILLIS = Parameter.integer("millis", 0, 60_000);

    /** Set before each worker starts, so that its slot inherits it. A child process has none. */
    private static final InheritableThreadLocal<Double> SLOWNESS = new InheritableThreadLocal<>();

    public static void main(String[] arguments) throws IOException {
        Address registry = Address.parse(arguments[0], Protocol.REGISTRY_PORT);
        int count = Integer.parseInt(arguments[1]);
        Servers servers = Services.find(Servers.class);
        List<Service> workers = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            SLOWNESS.set(0.4 + 1.2 * i / count);
            WorkerSettings settings = new WorkerSettings(
                    "sim-" + i,
                    1,
                    Engine.AUTO,
                    Limits.DEFAULT,
                    0,
                    List.of(),
                    List.of(Path.of(arguments[2])),
                    List.of(),
                    List.of(),
                    WorkerSettings.USUAL_CACHE_BYTES,
                    null);
            workers.add(servers.startWorker(settings, ListenSettings.loopback(0), registry));
        }
        workers.forEach(worker -> worker.ready().join());
        System.out.println("ready at " + registry);
        workers.get(0).stopped().join();
    }

    @Override
    public String name() {
        return "simulate";
    }

    @Override
    public String summary() {
        return "Takes time and no CPU.";
    }

    @Override
    public List<Parameter<?>> parameters() {
        return List.of(MILLIS);
    }

    @Override
    public Operation create(Arguments arguments) {
        int millis = arguments.get(MILLIS);
        return image -> {
            double luck = ThreadLocalRandom.current().nextDouble(0.5, 1.5);
            Threads.pause(
                    Duration.ofMillis(Math.round(millis * luck * Objects.requireNonNullElse(SLOWNESS.get(), 1.0))));
            return image;
        };
    }
}
