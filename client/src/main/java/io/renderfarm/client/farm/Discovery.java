package io.renderfarm.client.farm;

import io.renderfarm.api.internal.Threads;
import io.renderfarm.api.internal.Ticker;
import io.renderfarm.api.internal.net.Connection;
import io.renderfarm.api.internal.net.UnreachableException;
import io.renderfarm.api.internal.text.Printable;
import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.api.wire.Address;
import io.renderfarm.api.wire.Directory;
import io.renderfarm.api.wire.Protocol;
import io.renderfarm.api.wire.RemoteTracker;
import io.renderfarm.api.wire.WorkerInfo;
import io.renderfarm.client.registry.Redial;
import java.io.IOException;
import java.rmi.RemoteException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Once a second, dials the workers that the registry lists. While the registry is
 * away, its last list stands.
 */
final class Discovery {
    private static final Logger LOG = LoggerFactory.getLogger(Discovery.class);

    /** Long enough for a chunk on a slow line. Silence is judged by the lease, which then fails pending calls. */
    private static final Duration WORKER_TIMEOUT = Duration.ofSeconds(30);

    private final FarmSettings settings;
    private final Address address;
    private final Consumer<Channel> onWorker;
    private final Redial<Directory> registry;

    /** The addresses that are being dialled or are connected. */
    private final Set<Address> taken = ConcurrentHashMap.newKeySet();

    /** The listed workers that have answered, or have been warned about. */
    private final Set<String> familiar = ConcurrentHashMap.newKeySet();

    private final CompletableFuture<Void> firstRound = new CompletableFuture<>();

    private final CountDownLatch closing = new CountDownLatch(1);

    private volatile List<WorkerInfo> listed = List.of();
    private volatile @Nullable String registryTrouble;
    private volatile @Nullable String workerTrouble;
    private volatile boolean hopeless;

    Discovery(FarmSettings settings, Address address, Consumer<Channel> onWorker) {
        this.settings = settings;
        this.address = address;
        this.onWorker = onWorker;
        this.registry = Redial.registry(address, settings.tls());
        this.registryTrouble = "no answer from the registry at " + address;
    }

    void start() {
        Threads.start("discovery", () -> {
            try (registry) {
                do {
                    round();
                } while (!closing.await(
                        Protocol.HEARTBEAT.toMillis() / (taken.isEmpty() ? 4 : 1), TimeUnit.MILLISECONDS));
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        });
    }

    private void round() {
        try {
            listed = registry.ask(Directory::workers);
            registryTrouble = null;
        } catch (UnreachableException e) {
            registryTrouble = Reasons.of(e);
            hopeless = e.permanent();
        } catch (IOException e) {
            LOG.warn(
                    "job {}: lost the registry at {}; going on with the workers that it listed",
                    settings.job(),
                    address);
            registryTrouble = "lost the registry at " + address;
        }
        familiar.retainAll(listed.stream().map(WorkerInfo::id).collect(Collectors.toSet()));
        List<CompletableFuture<Void>> dials = new ArrayList<>();
        for (WorkerInfo worker : listed) {
            Address at = worker.address();
            if (at != null && taken.add(at)) {
                dials.add(CompletableFuture.runAsync(() -> dial(worker, at), task -> Threads.start("dial", task)));
            }
        }
        var unused = CompletableFuture.allOf(dials.toArray(CompletableFuture<?>[]::new))
                .thenRun(() -> firstRound.complete(null));
    }

    private void dial(WorkerInfo worker, Address at) {
        Connection<RemoteTracker> connection = null;
        try {
            connection = Connection.toWorker(at, settings.tls(), WORKER_TIMEOUT);
            if (!connection.remote().status().draining()) {
                Channel channel = new Channel(
                        connection.remote(), settings.job(), settings.terms(), Ticker.SYSTEM, connection::close);
                var unused = channel.closed().thenRun(() -> taken.remove(at));
                familiar.add(worker.id());
                onWorker.accept(channel);
                return;
            }
        } catch (IOException | RuntimeException e) {
            workerTrouble = "worker " + worker.name() + " is listed but cannot be reached from here ("
                    + (e instanceof RemoteException ? "the connection to " + at + " broke" : Reasons.of(e))
                    + "); check its --advertise and --bind";
            if (familiar.add(worker.id())) {
                LOG.warn("{}", Printable.of(workerTrouble));
            }
        }
        if (connection != null) {
            connection.close();
        }
        taken.remove(at);
    }

    /** Whether the registry has been asked once, and each worker that it listed has been tried. */
    boolean triedAll() {
        return firstRound.isDone();
    }

    /** Whether some worker is being dialled, or is connected. */
    boolean dialling() {
        return !taken.isEmpty();
    }

    /** Whether the registry is there but cannot be used, so that waiting is in vain. */
    boolean hopeless() {
        return hopeless;
    }

    /** Why there is no worker, and what to start. */
    String absence() {
        String trouble = registryTrouble;
        if (trouble != null) {
            return trouble.contains("renderfarm ") || hopeless
                    ? trouble
                    : trouble + "; start one with: renderfarm registry --port " + address.port();
        }
        String unreachable = workerTrouble;
        return unreachable != null && !listed.isEmpty()
                ? unreachable
                : "no worker in the registry at " + address + "; start one with: renderfarm worker --registry "
                        + address;
    }

    void close() {
        closing.countDown();
    }
}
