package io.renderfarm.client.watch.status;

import io.renderfarm.api.Engine;
import io.renderfarm.api.internal.net.ListenSettings;
import io.renderfarm.api.internal.net.Listener;
import io.renderfarm.api.wire.Address;
import io.renderfarm.api.wire.Capabilities;
import io.renderfarm.api.wire.Capabilities.EngineInfo;
import io.renderfarm.api.wire.Directory;
import io.renderfarm.api.wire.FarmStatus;
import io.renderfarm.api.wire.JobStatus;
import io.renderfarm.api.wire.JobSummary;
import io.renderfarm.api.wire.Peer;
import io.renderfarm.api.wire.Protocol;
import io.renderfarm.api.wire.RemoteTracker;
import io.renderfarm.api.wire.Tally;
import io.renderfarm.api.wire.WorkerInfo;
import io.renderfarm.api.wire.WorkerStatus;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Made-up farms, and a real RMI registry that reports one. */
public final class Farms {
    /** Markup, a terminal's title and erase commands, a line break, and a mark that reverses the writing. */
    public static final String HOSTILE = "<b>\033]0;x\007\033[2J\u009b\n\u202e\"";

    private Farms() {}

    public static FarmStatus.Worker worker(String name, String... running) {
        return worker(name, new Address("127.0.0.1", 0), 0, running);
    }

    public static FarmStatus.Worker silent(String name, long millis) {
        return worker(name, new Address("127.0.0.1", 0), millis, "stale.jpg");
    }

    public static FarmStatus.Worker worker(String name, Address address, long silentMillis, String... running) {
        Capabilities can = new Capabilities(
                List.of(new EngineInfo(Engine.VIPS, "8.14.1", Set.of(), Set.of())), List.of(), Set.of());
        WorkerStatus status = new WorkerStatus(
                name.startsWith("leaving"),
                Stream.of(running)
                        .map(source -> new WorkerStatus.Running("j1", 0, source, 5, null))
                        .toList(),
                3,
                1204,
                2,
                1,
                4,
                running.length * 6.25,
                312_000_000,
                9000,
                700,
                Map.of("decode", 2_500_000_000L, "encode", 500_000_000L),
                name.startsWith("aside") ? "job j1: its disk is full" : null,
                null);
        WorkerInfo info = new WorkerInfo(name + "@" + silentMillis, name, address, 4, can, Protocol.release());
        return new FarmStatus.Worker(info, status, silentMillis, silentMillis > Protocol.WORKER_LEASE.toMillis());
    }

    /** ID 0 is done, half of it by an earlier run, and ID 1 has 997 of 2,000 complete and 3 errored, at 20 images a second. */
    public static JobStatus job(String id, String label, JobStatus.Failure... errors) {
        return job(id, label, JobSummary.State.RUNNING, null, errors);
    }

    static JobStatus job(String id, String label, JobSummary.State state, Long ended, JobStatus.Failure... errors) {
        return new JobStatus(
                new JobSummary(
                        id,
                        label,
                        "studio@atlas",
                        0,
                        state,
                        state == JobSummary.State.WAITING ? "a worker" : null,
                        new JobSummary.Times(0, 0L, ended, 62_000),
                        new Tally(0, 13, 2200, 1097, 100, 3, 0),
                        List.of(new Tally(0, 8, 200, 100, 100, 0, 0), new Tally(1, 13, 2000, 997, 0, 3, 0)),
                        List.of(),
                        null,
                        null,
                        JobSummary.Products.NONE),
                990,
                20,
                List.of(errors));
    }

    public static FarmStatus farm(List<FarmStatus.Worker> workers, JobStatus... jobs) {
        return new FarmStatus(workers, List.of(jobs));
    }

    /** A registry on a loopback port, 0 for a free one, whose directory answers with this farm. */
    public static Listener registry(int port, FarmStatus farm) throws IOException {
        return listen(port, Directory.NAME, Directory.class, Map.of("status", farm, "jobNames", List.of()));
    }

    /** A worker's own port. */
    public static Listener listening(FarmStatus.Worker worker) throws IOException {
        return listen(
                0, RemoteTracker.NAME, RemoteTracker.class, Map.of("info", worker.info(), "status", worker.status()));
    }

    private static Listener listen(int port, String name, Class<? extends Peer> type, Map<String, Object> answers)
            throws IOException {
        Listener listener = Listener.open(ListenSettings.loopback(port), null);
        listener.export(
                name,
                type.cast(Proxy.newProxyInstance(
                        type.getClassLoader(),
                        new Class<?>[] {type},
                        (self, method, arguments) -> switch (method.getName()) {
                            case "protocol" -> Protocol.VERSION;
                            case "hashCode" -> System.identityHashCode(self);
                            default -> answers.get(method.getName());
                        })));
        return listener;
    }
}
