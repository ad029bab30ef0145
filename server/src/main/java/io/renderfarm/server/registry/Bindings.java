package io.renderfarm.server.registry;

import io.renderfarm.api.internal.Threads;
import io.renderfarm.api.internal.net.Connection;
import io.renderfarm.api.internal.net.Tls;
import io.renderfarm.api.internal.text.Printable;
import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.api.wire.Address;
import io.renderfarm.api.wire.RemoteTracker;
import io.renderfarm.api.wire.WorkerInfo;
import java.io.IOException;
import java.rmi.NotBoundException;
import java.rmi.RemoteException;
import java.rmi.registry.Registry;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Binds each live worker's stub in the RMI registry under its name. A registry refuses {@code bind} from another host,
 * and taking a stub as an argument would make the receiving thread dial a peer that may be frozen. So the stub is
 * fetched from the worker's own port, in the background.
 */
final class Bindings implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Bindings.class);
    private static final Duration TIMEOUT = Duration.ofSeconds(5);

    private final Registry registry;
    private final @Nullable Tls tls;
    private final ExecutorService dialers = Executors.newCachedThreadPool(Threads.factory("binder"));
    private final Map<String, Binding> byName = new HashMap<>();

    private static final class Binding {
        final WorkerInfo worker;
        final CompletableFuture<Void> tried = new CompletableFuture<>();

        @Nullable
        Connection<RemoteTracker> connection;

        Binding(WorkerInfo worker) {
            this.worker = worker;
        }
    }

    Bindings(Registry registry, @Nullable Tls tls) {
        this.registry = registry;
        this.tls = tls;
    }

    /** Starts binding the worker unless that has begun; the result completes after the first try. */
    synchronized CompletableFuture<Void> bind(WorkerInfo worker, Address address) {
        Binding known = byName.get(worker.name());
        if (known != null && known.worker.id().equals(worker.id())) {
            return known.tried;
        }
        if (known != null) {
            unbind(known);
        }
        LOG.info("worker {} joined from {}", Printable.of(worker.name()), Printable.of(address.toString()));
        Binding binding = new Binding(worker);
        byName.put(worker.name(), binding);
        dialers.execute(() -> fetchStub(binding, address));
        return binding.tried;
    }

    /** Unbinds all but these workers. */
    synchronized void retain(Predicate<String> workerId) {
        for (Binding binding : List.copyOf(byName.values())) {
            if (!workerId.test(binding.worker.id())) {
                unbind(binding);
            }
        }
    }

    private void fetchStub(Binding binding, Address address) {
        boolean first = true;
        do {
            try {
                install(binding, Connection.toWorker(address, tls, TIMEOUT));
                return;
            } catch (IOException e) {
                if (first) {
                    LOG.warn(
                            "cannot reach worker {} from here: {}",
                            Printable.of(binding.worker.name()),
                            Printable.of(Reasons.of(e)));
                }
            } finally {
                first = false;
                binding.tried.complete(null);
            }
        } while (Threads.pause(TIMEOUT) && isCurrent(binding));
    }

    private synchronized boolean isCurrent(Binding binding) {
        return binding.equals(byName.get(binding.worker.name()));
    }

    private synchronized void install(Binding binding, Connection<RemoteTracker> connection) throws RemoteException {
        if (isCurrent(binding)) {
            binding.connection = connection;
            registry.rebind(binding.worker.name(), connection.stub());
        } else {
            connection.close();
        }
    }

    private void unbind(Binding binding) {
        String name = binding.worker.name();
        LOG.info("worker {} is gone", Printable.of(name));
        byName.remove(name);
        if (binding.connection != null) {
            binding.connection.close();
            try {
                registry.unbind(name);
            } catch (RemoteException | NotBoundException e) {
                LOG.debug("{} was not bound", Printable.of(name), e);
            }
        }
    }

    @Override
    public synchronized void close() {
        dialers.shutdownNow();
        for (Binding binding : byName.values()) {
            if (binding.connection != null) {
                binding.connection.close();
            }
        }
        byName.clear();
    }
}
