package io.renderfarm.client.watch.status;

import io.renderfarm.api.internal.net.Connection;
import io.renderfarm.api.internal.net.Tls;
import io.renderfarm.api.wire.Address;
import io.renderfarm.api.wire.Directory;
import io.renderfarm.api.wire.FarmStatus;
import io.renderfarm.api.wire.RemoteTracker;
import io.renderfarm.client.registry.FarmJobs;
import java.io.IOException;
import java.rmi.RemoteException;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Asks a registry, or one worker, how things stand. After a failure the next read connects afresh. One thread reads. */
public final class FarmReader implements AutoCloseable {
    private static final Duration TIMEOUT = Duration.ofSeconds(5);

    private final Address address;
    private final @Nullable Tls tls;
    private final boolean oneWorker;
    private volatile @Nullable Connection<?> connection;

    private FarmReader(Address address, @Nullable Tls tls, boolean oneWorker) {
        this.address = address;
        this.tls = tls;
        this.oneWorker = oneWorker;
    }

    public static FarmReader ofRegistry(Address registry, @Nullable Tls tls) {
        return new FarmReader(registry, tls, false);
    }

    /** Shows a worker as a farm of one, without its registry. */
    public static FarmReader ofWorker(Address worker, @Nullable Tls tls) {
        return new FarmReader(worker, tls, true);
    }

    public Address address() {
        return address;
    }

    /** The jobs of the same registry, through a connection of their own. */
    public FarmJobs jobs() {
        return FarmJobs.at(address, tls);
    }

    /** Makes one round trip. The exception's message is for users. */
    public FarmView read() throws IOException {
        Connection<?> open = connection;
        if (open == null) {
            open = oneWorker
                    ? Connection.toWorker(address, tls, TIMEOUT)
                    : Connection.toRegistry(address, tls, TIMEOUT);
            connection = open;
        }
        try {
            if (open.remote() instanceof RemoteTracker worker) {
                FarmStatus.Worker only = new FarmStatus.Worker(worker.info(), worker.status(), 0, false);
                return FarmView.of(new FarmStatus(List.of(only), List.of()));
            }
            return FarmView.of(((Directory) open.remote()).status());
        } catch (RemoteException e) {
            close();
            throw new IOException(
                    "the " + (oneWorker ? "worker" : "registry") + " at " + address + " stopped answering", e);
        }
    }

    @Override
    public void close() {
        Connection<?> open = connection;
        connection = null;
        if (open != null) {
            open.close();
        }
    }
}
