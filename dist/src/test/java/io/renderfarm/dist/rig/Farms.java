package io.renderfarm.dist.rig;

import io.renderfarm.api.Engine;
import io.renderfarm.api.internal.net.Connection;
import io.renderfarm.api.internal.net.ListenSettings;
import io.renderfarm.api.internal.spi.Limits;
import io.renderfarm.api.internal.spi.Servers;
import io.renderfarm.api.internal.spi.Service;
import io.renderfarm.api.internal.spi.Services;
import io.renderfarm.api.internal.spi.WorkerSettings;
import io.renderfarm.api.wire.RemoteTracker;
import io.renderfarm.api.wire.WorkerStatus;
import io.renderfarm.client.tracker.FarmTracker;
import io.renderfarm.client.tracker.TrackerBuilder;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ConcurrentLinkedDeque;

/** Trackers on an embedded worker, or on a registry and workers in this JVM that talk over real RMI. */
public final class Farms implements AutoCloseable {
    private final Servers servers = Services.find(Servers.class);
    private final Deque<AutoCloseable> open = new ConcurrentLinkedDeque<>();
    private Service registry;

    public enum Kind {
        EMBEDDED,
        RMI
    }

    public Service registry() throws IOException {
        if (registry == null) {
            registry = own(servers.startRegistry(ListenSettings.loopback(0), port -> Optional.empty()));
        }
        return registry;
    }

    public Service worker(String name, int slots) throws IOException {
        return worker(settings(name, slots, List.of(), List.of()), ListenSettings.loopback(0));
    }

    public Service worker(WorkerSettings settings, ListenSettings listen) throws IOException {
        Service worker = own(servers.startWorker(settings, listen, registry().address()));
        worker.ready().join();
        return worker;
    }

    public static WorkerSettings settings(String name, int slots, List<Path> shares, List<String> urls) {
        return new WorkerSettings(
                name,
                slots,
                Engine.AUTO,
                Limits.DEFAULT,
                0,
                List.of(TrickFilter.plugin()),
                shares,
                urls,
                List.of(),
                WorkerSettings.USUAL_CACHE_BYTES,
                null);
    }

    public static WorkerStatus status(Service worker) throws IOException {
        try (Connection<RemoteTracker> connection =
                Connection.toWorker(worker.address(), null, Duration.ofMinutes(1))) {
            return connection.remote().status();
        }
    }

    public TrackerBuilder remote() throws IOException {
        return FarmTracker.builder().registry(registry().address().toString()).waitForWorkers(Duration.ofMinutes(1));
    }

    /** A builder for one worker of this kind. */
    public TrackerBuilder builder(Kind kind, int slots) throws IOException {
        if (kind == Kind.EMBEDDED) {
            return FarmTracker.builder().slots(slots).plugins(List.of(TrickFilter.plugin()));
        }
        worker("one", slots);
        return remote();
    }

    public FarmTracker tracker(Kind kind, int slots) throws IOException {
        return own(builder(kind, slots).open());
    }

    public <T extends AutoCloseable> T own(T resource) {
        open.push(resource);
        return resource;
    }

    @Override
    public void close() throws Exception {
        for (AutoCloseable resource : open) {
            resource.close();
        }
    }
}
