package io.renderfarm.testkit;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicLong;

/** Passes TCP connections on to a loopback port, and counts their bytes both ways. */
public final class CountingRelay implements AutoCloseable {
    private final ServerSocket listener = new ServerSocket(0, 512, InetAddress.getLoopbackAddress());
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final AtomicLong bytes = new AtomicLong();
    private final int behind;

    /** Stands before a port that is free now, for a server that is yet to start. */
    public CountingRelay() throws IOException {
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            behind = free.getLocalPort();
        }
        threads.execute(this::accept);
    }

    /** The port on which the server is to listen. */
    public int behind() {
        return behind;
    }

    /** What clients are to dial. */
    public String address() {
        return "127.0.0.1:" + listener.getLocalPort();
    }

    public long bytes() {
        return bytes.get();
    }

    private void accept() {
        while (!listener.isClosed()) {
            try {
                connect(listener.accept());
            } catch (IOException | RejectedExecutionException closedOrRefused) {
                // The client sees its connection close, as it would if the server had died.
            }
        }
    }

    private void connect(Socket client) throws IOException {
        try {
            Socket server = new Socket(InetAddress.getLoopbackAddress(), behind);
            threads.execute(() -> pump(client, server));
            threads.execute(() -> pump(server, client));
        } catch (IOException serverGone) {
            client.close();
            throw serverGone;
        }
    }

    private void pump(Socket from, Socket to) {
        try (from;
                to) {
            to.setTcpNoDelay(true);
            byte[] buffer = new byte[1 << 16];
            for (int count; (count = from.getInputStream().read(buffer)) >= 0; ) {
                bytes.addAndGet(count);
                to.getOutputStream().write(buffer, 0, count);
            }
        } catch (IOException hungUp) {
            // Both ends are closed by now.
        }
    }

    /** From now on, connections are refused. */
    @Override
    public void close() throws IOException {
        listener.close();
        threads.shutdownNow();
    }
}
