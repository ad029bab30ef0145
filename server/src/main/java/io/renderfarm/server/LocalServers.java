package io.renderfarm.server;

import io.renderfarm.api.internal.net.ListenSettings;
import io.renderfarm.api.internal.spi.EmbeddedWorker;
import io.renderfarm.api.internal.spi.Servers;
import io.renderfarm.api.internal.spi.Service;
import io.renderfarm.api.internal.spi.WorkerSettings;
import io.renderfarm.api.wire.Address;
import io.renderfarm.server.imaging.Renderer;
import io.renderfarm.server.registry.RegistryService;
import io.renderfarm.server.worker.Worker;
import io.renderfarm.server.worker.WorkerService;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.IntFunction;

/** Starts registries and workers in this process. */
public final class LocalServers implements Servers {
    @Override
    public void loadLibvips() {
        Renderer.loadLibvips();
    }

    @Override
    public void preload() {
        Renderer.preload();
    }

    @Override
    public EmbeddedWorker embed(WorkerSettings settings) throws IOException {
        return Worker.embedded(settings);
    }

    @Override
    public Service startRegistry(ListenSettings listen, IntFunction<Optional<Path>> history) throws IOException {
        return RegistryService.start(listen, history);
    }

    @Override
    public Service startWorker(WorkerSettings settings, ListenSettings listen, Address registry) throws IOException {
        return WorkerService.start(settings, listen, registry);
    }
}
