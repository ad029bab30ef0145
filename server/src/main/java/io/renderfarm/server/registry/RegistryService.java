package io.renderfarm.server.registry;

import io.renderfarm.api.internal.Threads;
import io.renderfarm.api.internal.Ticker;
import io.renderfarm.api.internal.net.ListenSettings;
import io.renderfarm.api.internal.net.Listener;
import io.renderfarm.api.internal.net.Tls;
import io.renderfarm.api.internal.spi.Service;
import io.renderfarm.api.wire.Address;
import io.renderfarm.api.wire.Directory;
import io.renderfarm.api.wire.Protocol;
import java.io.IOException;
import java.nio.file.Path;
import java.rmi.RemoteException;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** A running registry. */
public final class RegistryService implements Service {
    private final Listener listener;
    private final Bindings bindings;
    private final HistoryKeeper history;
    private final Thread sweeper;
    private final CompletableFuture<Void> stopped = new CompletableFuture<>();

    private RegistryService(Listener listener, @Nullable Tls tls, @Nullable Path historyFile) throws RemoteException {
        this.listener = listener;
        this.bindings = new Bindings(listener.registry(), tls);
        this.history = new HistoryKeeper(historyFile, Ticker.SYSTEM);
        FarmDirectory directory = new FarmDirectory(new Roster(Ticker.SYSTEM::millis), bindings, history);
        listener.export(Directory.NAME, directory);
        this.sweeper = Threads.repeat("leases", Protocol.HEARTBEAT, directory::sweep);
    }

    public static Service start(ListenSettings listen, IntFunction<Optional<Path>> history) throws IOException {
        Listener listener = Listener.open(listen, null);
        return new RegistryService(
                listener, listen.tls(), history.apply(listener.address().port()).orElse(null));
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
        history.close();
        stopped.complete(null);
    }
}
