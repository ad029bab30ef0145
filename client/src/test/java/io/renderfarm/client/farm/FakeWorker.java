package io.renderfarm.client.farm;

import io.renderfarm.api.Engine;
import io.renderfarm.api.Format;
import io.renderfarm.api.internal.Ticker;
import io.renderfarm.api.wire.Attempt;
import io.renderfarm.api.wire.Capabilities;
import io.renderfarm.api.wire.JobTerms;
import io.renderfarm.api.wire.RemoteTracker;
import io.renderfarm.api.wire.WorkerInfo;
import java.lang.reflect.Proxy;
import java.rmi.RemoteException;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicLong;

/** A worker that renders nothing, and the clock of the test that uses it. A pause only moves the clock. */
final class FakeWorker implements Ticker {
    final AtomicLong now = new AtomicLong();
    final BlockingQueue<Attempt> added = new LinkedBlockingQueue<>();
    final Channel channel;
    private final CompletableFuture<Void> hungUp = new CompletableFuture<>();

    FakeWorker() throws RemoteException {
        this("fake", Format.PNG);
    }

    FakeWorker(String name, Format writes) throws RemoteException {
        Capabilities.EngineInfo engine = new Capabilities.EngineInfo(Engine.JAVA, "", Set.of(), Set.of(writes));
        WorkerInfo info =
                new WorkerInfo(name, name, null, 1, new Capabilities(List.of(engine), List.of(), Set.of()), "dev");
        Object remote = Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {RemoteTracker.class}, (self, method, arguments) -> {
                    if (method.getName().equals("poll")) {
                        hungUp.join();
                        throw new RemoteException("hung up");
                    }
                    if (method.getName().equals("add")) {
                        ((List<?>) arguments[1]).forEach(attempt -> added.add((Attempt) attempt));
                    }
                    return method.getName().equals("info") ? info : null;
                });
        channel = new Channel((RemoteTracker) remote, "job", JobTerms.ORDINARY, this, () -> hungUp.complete(null));
    }

    @Override
    public long nanos() {
        return now.get();
    }

    @Override
    public boolean pause(Duration time) {
        now.addAndGet(time.toNanos());
        return true;
    }
}
