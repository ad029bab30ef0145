package io.renderfarm.api.internal.net;

import io.renderfarm.api.internal.Threads;
import io.renderfarm.api.wire.Address;
import java.io.IOException;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;

/** A port that forwards to another, as a port mapping does, and that can freeze as a stopped process does. */
final class Relay implements AutoCloseable {
    private final Peers sockets = new Peers();
    private final ServerSocket port = sockets.port();
    private final AtomicInteger connections = new AtomicInteger();
    private final Thread acceptor;
    private volatile CompletableFuture<Void> thawed = CompletableFuture.completedFuture(null);

    Relay(Address target) throws IOException {
        acceptor = inBackground(() -> {
            while (true) {
                Socket near = sockets.keep(port.accept());
                Socket far = sockets.dial(target);
                connections.incrementAndGet();
                inBackground(() -> pump(near, far));
                inBackground(() -> pump(far, near));
            }
        });
    }

    private Void pump(Socket from, Socket to) throws IOException {
        try (to) {
            byte[] buffer = new byte[8192];
            for (int count; (count = from.getInputStream().read(buffer)) >= 0; ) {
                thawed.join();
                to.getOutputStream().write(buffer, 0, count);
            }
        }
        return null;
    }

    /** For work that ends, by an exception, when its socket is closed. */
    static Thread inBackground(Callable<?> work) {
        Thread thread = Threads.factory("test").newThread(new FutureTask<>(work));
        thread.start();
        return thread;
    }

    Address address() {
        return Peers.addressOf(port);
    }

    int connections() {
        return connections.get();
    }

    void freeze() {
        thawed = new CompletableFuture<>();
    }

    void thaw() {
        thawed.complete(null);
    }

    @Override
    public void close() throws Exception {
        // The system keeps the port, and takes connections on it, while a thread is inside accept.
        port.close();
        acceptor.join();
        sockets.close();
        thaw();
    }
}
