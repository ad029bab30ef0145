package io.renderfarm.server.worker;

import io.renderfarm.api.Engine;
import io.renderfarm.api.internal.Threads;
import io.renderfarm.api.internal.Ticker;
import io.renderfarm.api.internal.net.Connection;
import io.renderfarm.api.internal.net.ListenSettings;
import io.renderfarm.api.internal.net.Listener;
import io.renderfarm.api.internal.net.UnreachableException;
import io.renderfarm.api.internal.spi.Service;
import io.renderfarm.api.internal.spi.WorkerSettings;
import io.renderfarm.api.internal.text.Printable;
import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.api.wire.Address;
import io.renderfarm.api.wire.Capabilities;
import io.renderfarm.api.wire.Directory;
import io.renderfarm.api.wire.Identity;
import io.renderfarm.api.wire.Protocol;
import io.renderfarm.api.wire.RemoteTracker;
import io.renderfarm.server.worker.storage.SharedRoots;
import io.renderfarm.server.worker.storage.Storage;
import io.renderfarm.server.worker.web.AllowedUrls;
import java.io.IOException;
import java.rmi.RemoteException;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A worker behind a port, and the heartbeat that keeps it in a registry. Rendering never delays the heartbeat. */
public final class WorkerService implements Service {
    private static final Logger LOG = LoggerFactory.getLogger(WorkerService.class);
    private static final Duration REGISTRY_TIMEOUT = Duration.ofSeconds(4);

    private final ListenSettings listen;
    private volatile Listener listener;
    private final Address registry;
    private final Worker worker;
    private final Semaphore beatNow = new Semaphore(0);
    private final CompletableFuture<Void> ready = new CompletableFuture<>();
    private final CompletableFuture<Void> stopped = new CompletableFuture<>();
    private volatile @Nullable Connection<Directory> connection;

    /** The trouble last logged, so that it is not logged every second; empty while all is well. */
    private String trouble = "";

    private int refusals;

    private WorkerService(
            WorkerSettings settings, Storage storage, Listener listener, Address registry, ListenSettings listen)
            throws IOException {
        this.listener = listener;
        this.registry = registry;
        this.listen = listen;
        String name = Objects.requireNonNullElseGet(
                settings.name(),
                () -> Identity.host() + "-" + listener.address().port());
        worker = new Worker(settings, name, listener.address(), storage, Ticker.SYSTEM, beatNow::release);
        Capabilities able = worker.info().capabilities();
        if (!able.has(settings.engine())) {
            worker.close();
            throw new IOException(String.join("; ", able.missing()));
        }
        if (settings.engine() == Engine.AUTO) {
            able.missing().forEach(LOG::warn);
        }
        LOG.info(
                "worker {} has {} slots and the {} engine",
                Printable.of(name),
                settings.slots(),
                able.engines().get(0).engine());
        if (able.blender() != null) {
            LOG.info("it renders .blend files with Blender {}", able.blender().version());
        }
        listener.export(RemoteTracker.NAME, worker);
    }

    public static Service start(WorkerSettings settings, ListenSettings listen, Address registry) throws IOException {
        String name = settings.name();
        if (name != null && (name.isBlank() || name.startsWith("."))) {
            throw new IOException("a worker's name cannot be empty or start with a dot");
        }
        Storage storage = Storage.of(
                SharedRoots.of(settings.shares()),
                AllowedUrls.of(settings.allowedUrls()),
                AllowedUrls.forUploads(settings.allowedUploads()),
                settings);
        Listener listener = Listener.open(listen, registry);
        try {
            WorkerService service = new WorkerService(settings, storage, listener, registry, listen);
            Threads.start("heartbeat", service::run);
            return service;
        } catch (IOException | RuntimeException e) {
            listener.close();
            storage.spool().close();
            throw e;
        }
    }

    private void run() {
        try {
            while (!stopped.isDone() && !worker.drained()) {
                beat();
                if (beatNow.tryAcquire(Protocol.HEARTBEAT.toMillis(), TimeUnit.MILLISECONDS)) {
                    beatNow.drainPermits();
                }
            }
            leave();
        } catch (IOException | InterruptedException | RuntimeException | Error e) {
            ready.completeExceptionally(e);
            stopped.completeExceptionally(e);
        } finally {
            close();
        }
    }

    /** Throws on a mistake in its own set-up if it has never been registered, or if it cannot listen after a move. */
    private void beat() throws IOException {
        boolean accepted;
        try {
            accepted = directory().heartbeat(worker.info(), worker.status());
        } catch (UnreachableException e) {
            if (e.permanent() && !ready.isDone()) {
                throw e;
            }
            report(Reasons.of(e));
            return;
        } catch (RemoteException e) {
            disconnect();
            report("lost the registry at " + registry);
            return;
        }
        if (ready.isDone() && listener.hasMoved(listen, registry)) {
            move();
            return;
        }
        if (accepted) {
            if (!trouble.isEmpty() && ready.isDone()) {
                LOG.info("registered again at {}", registry);
            }
            trouble = "";
            ready.complete(null);
            return;
        }
        String taken =
                "another worker at " + registry + " is named " + worker.info().name();
        // A killed predecessor's name falls free within a few heartbeats.
        if (!ready.isDone() && ++refusals > Protocol.WORKER_LEASE.dividedBy(Protocol.HEARTBEAT)) {
            throw new IOException(taken + "; choose another --name");
        }
        report(taken);
    }

    /** Listens at the machine's new address, and takes the old one out of the registry. */
    private void move() throws IOException {
        leave();
        Address old = listener.address();
        listener.close();
        listener = Listener.open(listen, registry);
        worker.moveTo(listener.address());
        listener.export(RemoteTracker.NAME, worker);
        LOG.warn("this machine's address has changed: the worker moves from {} to {}", old, listener.address());
        beatNow.release();
    }

    private Directory directory() throws UnreachableException {
        Connection<Directory> open = connection;
        if (open == null) {
            open = Connection.toRegistry(registry, listen.tls(), REGISTRY_TIMEOUT);
            connection = open;
        }
        return open.remote();
    }

    private void report(String problem) {
        if (!problem.equals(trouble) && !stopped.isDone()) {
            LOG.warn("{}; trying again every second", Printable.of(problem));
        }
        trouble = problem;
    }

    private void leave() {
        Connection<Directory> open = connection;
        try {
            if (open != null && !stopped.isDone()) {
                open.remote().leave(worker.info().id());
            }
        } catch (RemoteException e) {
            LOG.debug("the registry was not told; the lease will end by itself", e);
        }
    }

    private void disconnect() {
        Connection<Directory> open = connection;
        connection = null;
        if (open != null) {
            open.close();
        }
    }

    @Override
    public Address address() {
        return listener.address();
    }

    @Override
    public CompletableFuture<Void> ready() {
        return ready;
    }

    @Override
    public CompletableFuture<Void> stopped() {
        return stopped;
    }

    @Override
    public void drain() {
        worker.drain();
    }

    @Override
    public void close() {
        listener.close();
        worker.close();
        stopped.complete(null);
        disconnect();
        beatNow.release();
    }
}
