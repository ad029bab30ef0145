package io.renderfarm.server.registry;

import io.renderfarm.api.internal.Threads;
import io.renderfarm.api.internal.net.ListenSettings;
import io.renderfarm.api.internal.net.Listener;
import io.renderfarm.api.internal.net.Tls;
import io.renderfarm.api.internal.spi.Service;
import io.renderfarm.api.wire.Address;
import io.renderfarm.api.wire.Directory;
import io.renderfarm.api.wire.Protocol;
import java.io.IOException;
import java.rmi.RemoteException;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A running registry. */
public final class RegistryService implements Service {
    private final Listener listener;
    private final Bindings bindings;
    private final Thread sweeper;
    private final CompletableFuture<Void> stopped = new CompletableFuture<>();

    private RegistryService(Listener listener, @Nullable Tls tls) throws RemoteException {
        this.listener = listener;
        this.bindings = new Bindings(listener.registry(), tls);
        FarmDirectory directory = new FarmDirectory(new Roster(() -> System.nanoTime() / 1_000_000), bindings);
        listener.export(Directory.NAME, directory);
        this.sweeper = Threads.repeat("leases", Protocol.HEARTBEAT, directory::sweep);
    }

    public static Service start(ListenSettings listen) throws IOException {
        return new RegistryService(Listener.open(listen, null), listen.tls());
    }

    @Override
    public Address address() {
        return listener.address();
    }

    @Override
    public CompletableFuture<Void> ready() {
        return CompletableFuture.completedFuture(null);
    }

    @Override
    public CompletableFuture<Void> stopped() {
        return stopped;
    }

    @Override
    public void drain() {
        close();
    }

    @Override
    public void close() {
        sweeper.interrupt();
        listener.close();
        bindings.close();
        stopped.complete(null);
    }
}
