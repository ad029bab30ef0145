package io.renderfarm.client.watch.status;

import io.renderfarm.api.internal.Threads;
import io.renderfarm.api.internal.net.Connection;
import io.renderfarm.api.internal.net.Tls;
import io.renderfarm.api.internal.net.UnreachableException;
import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.api.wire.Address;
import io.renderfarm.api.wire.RemoteTracker;
import io.renderfarm.api.wire.WorkerInfo;
import java.io.IOException;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** Finds the workers that the registry hears from but this machine cannot dial, and so could not give work to. */
public final class ReachabilityProbe {
    private static final Duration TIMEOUT = Duration.ofSeconds(3);
    private static final int THREADS = 256;

    private ReachabilityProbe() {}

    /**
     * Dials every worker that the registry hears from, side by side, waiting a few seconds at most for each answer.
     *
     * @return by worker ID, a line that says which address failed and what to set; it is not yet safe to print
     */
    public static Map<String, String> problems(FarmView farm, Address registry, @Nullable Tls tls) {
        Executor threads = Threads.pool("probe", THREADS);
        Map<String, CompletableFuture<Optional<String>>> probes = new LinkedHashMap<>();
        for (WorkerView worker : farm.workers()) {
            WorkerInfo info = worker.info();
            Address address = info.address();
            if (address != null && worker.state().healthy()) {
                probes.put(
                        info.id(), CompletableFuture.supplyAsync(() -> probe(info, address, registry, tls), threads));
            }
        }
        Map<String, String> problems = new LinkedHashMap<>();
        probes.forEach((id, probe) -> probe.join().ifPresent(problem -> problems.put(id, problem)));
        return problems;
    }

    private static Optional<String> probe(WorkerInfo worker, Address address, Address registry, @Nullable Tls tls) {
        String cause;
        try (Connection<RemoteTracker> connection = Connection.toWorker(address, tls, TIMEOUT)) {
            WorkerInfo found = connection.remote().info();
            if (found.name().equals(worker.name())) {
                return Optional.empty();
            }
            cause = "worker " + found.name() + " answers there";
        } catch (IOException e) {
            if (e instanceof UnreachableException refusal && refusal.permanent()) {
                return Optional.of("worker " + worker.name() + " cannot be used from here: " + Reasons.of(e));
            }
            Throwable root = Reasons.root(e);
            cause = root instanceof UnknownHostException ? "unknown host" : Reasons.of(root);
        }
        return Optional.of("worker " + worker.name() + " cannot be reached from here at " + address + " (" + cause
                + "). " + advice(address, registry));
    }

    static String advice(Address worker, Address registry) {
        if (worker.isLoopback() && !registry.isLoopback()) {
            return "That address works only on its own machine: start it with --bind ADDRESS and --tls DIR.";
        }
        return "If it is running, start it with --advertise HOST[:PORT] as this machine reaches it, and let that port"
                + " (--port) through any firewall.";
    }
}
