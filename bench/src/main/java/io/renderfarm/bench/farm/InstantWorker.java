package io.renderfarm.bench.farm;

import io.renderfarm.api.Engine;
import io.renderfarm.api.Format;
import io.renderfarm.api.internal.Threads;
import io.renderfarm.api.internal.net.Connection;
import io.renderfarm.api.internal.net.ListenSettings;
import io.renderfarm.api.internal.net.Listener;
import io.renderfarm.api.internal.spi.EmbeddedWorker;
import io.renderfarm.api.internal.spi.Limits;
import io.renderfarm.api.internal.spi.Servers;
import io.renderfarm.api.internal.spi.Services;
import io.renderfarm.api.internal.spi.WorkerSettings;
import io.renderfarm.api.wire.Address;
import io.renderfarm.api.wire.Attempt;
import io.renderfarm.api.wire.Directory;
import io.renderfarm.api.wire.Event;
import io.renderfarm.api.wire.Events;
import io.renderfarm.api.wire.Output;
import io.renderfarm.api.wire.Protocol;
import io.renderfarm.api.wire.RemoteTracker;
import io.renderfarm.api.wire.WorkerInfo;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A worker on loopback that answers every task at once with the same few bytes, so that the machine's time goes to the
 * client. Every other call goes to a real worker.
 */
final class InstantWorker implements InvocationHandler, AutoCloseable {
    private static final int SLOTS = 16;

    private final EmbeddedWorker real;
    private final Listener listener;
    private final Connection<Directory> registry;
    private final WorkerInfo info;
    private final Thread heartbeat;
    private final Map<Object, BlockingQueue<Event>> sessions = new ConcurrentHashMap<>();

    InstantWorker(Address registryAddress) throws IOException {
        real = Services.find(Servers.class)
                .embed(WorkerSettings.embedded(1, Engine.JAVA, Limits.DEFAULT, 0, List.of()));
        listener = Listener.open(ListenSettings.loopback(0), registryAddress);
        WorkerInfo its = real.tracker().info();
        info = new WorkerInfo(its.id(), "instant", listener.address(), SLOTS, its.capabilities(), its.release());
        listener.export(RemoteTracker.NAME, (RemoteTracker)
                Proxy.newProxyInstance(getClass().getClassLoader(), new Class<?>[] {RemoteTracker.class}, this));
        registry = Connection.toRegistry(registryAddress, null, Duration.ofSeconds(30));
        heartbeat = Threads.repeat("heartbeat", Protocol.HEARTBEAT, () -> {
            try {
                registry.remote().heartbeat(info, real.tracker().status());
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
    }

    @Override
    public @Nullable Object invoke(Object proxy, Method method, Object[] arguments) throws Throwable {
        try {
            return switch (method.getName()) {
                case "info" -> info;
                case "add" -> {
                    ((List<?>) arguments[1]).forEach(task -> finish((Attempt) task, eventsOf(arguments[0])));
                    yield null;
                }
                case "poll" -> poll(eventsOf(arguments[0]), (Long) arguments[1]);
                case "remove", "release" -> null;
                default -> method.invoke(real.tracker(), arguments);
            };
        } catch (InvocationTargetException e) {
            throw Objects.requireNonNull(e.getCause());
        }
    }

    private BlockingQueue<Event> eventsOf(Object session) {
        return sessions.computeIfAbsent(session, first -> new LinkedBlockingQueue<>());
    }

    private static void finish(Attempt task, BlockingQueue<Event> events) {
        List<Output> outputs = task.recipes().stream()
                .map(recipe -> Output.of(Objects.requireNonNullElse(recipe.format(), Format.JPEG), 1, 1, new byte[8]))
                .toList();
        events.add(new Event.Started(task.attempt()));
        events.add(new Event.Completed(task.attempt(), Format.JPEG, 0, 0, outputs, List.of(), 1_000));
    }

    /** No reply is lost on loopback, so none is kept to be sent again. */
    private static Events poll(BlockingQueue<Event> queue, long cursor) throws InterruptedException {
        List<Event> events = new ArrayList<>();
        Event first = queue.poll(Protocol.HEARTBEAT.toMillis(), TimeUnit.MILLISECONDS);
        if (first != null) {
            events.add(first);
            queue.drainTo(events);
        }
        return new Events(events, cursor + events.size(), false);
    }

    @Override
    public void close() {
        heartbeat.interrupt();
        registry.close();
        listener.close();
        real.close();
    }
}
