package io.renderfarm.api.internal.net;

import io.renderfarm.api.internal.Threads;
import io.renderfarm.api.internal.text.Printable;
import io.renderfarm.api.internal.text.Reasons;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketException;
import java.time.Duration;
import java.util.Comparator;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The server socket that RMI sees. It passes a connection on only once the peer has spoken and, under TLS, proved that
 * it is a member. When it is full, it closes the connection that has been idle longest, so that idle connections
 * cannot lock others out.
 */
final class GuardedServerSocket extends ServerSocket {
    private static final Logger LOG = LoggerFactory.getLogger(GuardedServerSocket.class);
    private static final long WARNING_INTERVAL_NANOS = TimeUnit.SECONDS.toNanos(10);

    /**
     * The limits on peers' connections.
     *
     * @param newcomers connections that have not been passed on yet
     * @param connections those that have
     * @param handshake how long a newcomer may take
     * @param idle how long a connection may be silent; a client closes its own idle ones within 30 s
     */
    record Bounds(int newcomers, int connections, Duration handshake, Duration idle) {
        static final Bounds DEFAULT = new Bounds(512, 2048, Duration.ofSeconds(20), Duration.ofSeconds(45));
    }

    private final @Nullable Tls tls;
    private final Bounds bounds;
    private final Set<GuardedSocket> newcomers = ConcurrentHashMap.newKeySet();
    private final Set<GuardedSocket> admitted = ConcurrentHashMap.newKeySet();
    private final Thread acceptor = Threads.factory("socket-accept").newThread(this::acceptUntilClosed);
    private final AtomicLong lastWarning = new AtomicLong(System.nanoTime() - WARNING_INTERVAL_NANOS);

    /** An empty element tells {@link #accept} that the server has closed. */
    private final BlockingQueue<Optional<Socket>> ready = new LinkedBlockingQueue<>();

    private GuardedServerSocket(@Nullable Tls tls, Bounds bounds) throws IOException {
        this.tls = tls;
        this.bounds = bounds;
    }

    static GuardedServerSocket open(InetAddress address, int port, @Nullable Tls tls, Bounds bounds)
            throws IOException {
        GuardedServerSocket server = new GuardedServerSocket(tls, bounds);
        try {
            server.bind(new InetSocketAddress(address, port), bounds.newcomers());
        } catch (IOException e) {
            server.close();
            throw e;
        }
        server.acceptor.start();
        return server;
    }

    private void acceptUntilClosed() {
        while (!isClosed()) {
            GuardedSocket socket =
                    new GuardedSocket(Math.toIntExact(bounds.idle().toMillis()), this::forget);
            try {
                implAccept(socket);
                socket.guard();
                makeRoom(newcomers, bounds.newcomers(), any -> true);
                newcomers.add(socket);
                Threads.start("socket-handshake", () -> admit(socket));
            } catch (IOException | OutOfMemoryError e) {
                // Out of file descriptors or threads, for now. The port must outlive that.
                socket.abort();
                if (!isClosed()) {
                    warn("cannot accept a connection: " + e.getMessage());
                    LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(100));
                }
            }
        }
    }

    private void forget(GuardedSocket socket) {
        newcomers.remove(socket);
        admitted.remove(socket);
    }

    private static boolean makeRoom(Set<GuardedSocket> sockets, int most, Predicate<GuardedSocket> expendable) {
        if (sockets.size() < most) {
            return true;
        }
        Optional<GuardedSocket> quietest =
                sockets.stream().filter(expendable).max(Comparator.comparingLong(GuardedSocket::quietNanos));
        quietest.ifPresent(GuardedSocket::abort);
        return quietest.isPresent();
    }

    private void admit(GuardedSocket socket) {
        Future<?> deadline = socket.abortAfter(bounds.handshake());
        boolean passed = false;
        try {
            Socket greeted = greet(socket);
            passed = greeted != null && pass(socket, greeted);
        } catch (IOException e) {
            LOG.trace("a connection ended before its first call", e);
        } finally {
            deadline.cancel(false);
            if (!passed) {
                socket.abort();
            }
        }
    }

    /** The socket to serve, or null if the peer left without a word, as port probes do, or was refused. */
    private @Nullable Socket greet(GuardedSocket socket) throws IOException {
        InputStream in = socket.getInputStream();
        int first = socket.peek();
        if (first < 0) {
            return null;
        }
        boolean speaksTls = first == Greeting.TLS_HANDSHAKE;
        if (tls == null && !speaksTls) {
            return socket;
        }
        socket.deferClose(true);
        String reason;
        if (tls == null) {
            socket.getOutputStream().write(Greeting.RMI_REFUSAL);
            reason = "it uses TLS, and this process was started without --tls";
        } else {
            try {
                Socket secured = tls.secure(socket, false);
                socket.deferClose(false);
                return secured;
            } catch (SSLException e) {
                reason = speaksTls ? "its TLS handshake failed: " + Reasons.of(Reasons.root(e)) : "it does not use TLS";
            }
        }
        warn("refused " + socket.getInetAddress().getHostAddress() + ": " + reason);
        socket.close();
        in.transferTo(OutputStream.nullOutputStream());
        return null;
    }

    private synchronized boolean pass(GuardedSocket socket, Socket greeted) {
        if (isClosed() || !makeRoom(admitted, bounds.connections(), GuardedSocket::isWaitingForPeer)) {
            return false;
        }
        admitted.add(socket);
        if (!newcomers.remove(socket)) {
            return false;
        }
        ready.add(Optional.of(greeted));
        return true;
    }

    /**
     * Anybody can cause a refusal and choose its certificate's names, so the warning is rate-limited and made
     * printable.
     */
    private void warn(String message) {
        String printable = Printable.of(message);
        long last = lastWarning.get();
        long now = System.nanoTime();
        if (now - last >= WARNING_INTERVAL_NANOS && lastWarning.compareAndSet(last, now)) {
            LOG.warn("{}", printable);
        } else {
            LOG.debug("{}", printable);
        }
    }

    @Override
    public Socket accept() throws IOException {
        try {
            return ready.take().orElseThrow(() -> new SocketException("the port was closed"));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException();
        }
    }

    /** Frees the port and ends every connection, though a call in progress may still send its reply. */
    @Override
    public void close() throws IOException {
        synchronized (this) {
            super.close();
            ready.add(Optional.empty());
        }
        try {
            // The system keeps the port while a thread is inside accept.
            acceptor.join();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        newcomers.forEach(GuardedSocket::abort);
        for (GuardedSocket socket : admitted) {
            GuardedSocket.closeQuietly(socket::shutdownInput);
        }
    }
}
