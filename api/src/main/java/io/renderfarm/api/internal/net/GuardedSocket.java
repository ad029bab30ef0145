package io.renderfarm.api.internal.net;

import io.renderfarm.api.internal.Threads;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.Proxy;
import java.net.Socket;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A socket on which nothing waits for ever and no message is endless. RMI leaves reads hours or no limit, writes have
 * none at all, and a serial filter is never asked about a string, however long.
 */
final class GuardedSocket extends Socket {
    private static final Logger LOG = LoggerFactory.getLogger(GuardedSocket.class);
    private static final int WRITE_BYTES = 128 << 10;
    private static final int CHECK_MILLIS = 250;
    private static final ScheduledThreadPoolExecutor WATCHDOG = watchdog();

    private final int timeoutMillis;
    private final Consumer<GuardedSocket> onClose;

    private volatile @Nullable Future<?> watch;
    private volatile boolean reading;
    private volatile boolean writing;
    private volatile boolean stalled;
    private volatile boolean closeDeferred;
    private volatile long lastWrite = System.nanoTime();
    private volatile int firstByte = -1;
    private boolean peeked;

    /** Calls and replies alternate, so this is the size of the message that is arriving. */
    private final AtomicLong readSinceWrite = new AtomicLong();

    /** A read or write fails after {@code timeoutMillis} without progress. */
    GuardedSocket(int timeoutMillis, Consumer<GuardedSocket> onClose) {
        super(Proxy.NO_PROXY);
        this.timeoutMillis = timeoutMillis;
        this.onClose = onClose;
    }

    private static ScheduledThreadPoolExecutor watchdog() {
        ScheduledThreadPoolExecutor timer = new ScheduledThreadPoolExecutor(1, Threads.factory("socket-watchdog"));
        timer.setRemoveOnCancelPolicy(true);
        return timer;
    }

    /** Starts the timeouts. Call it once the socket is connected. */
    void guard() throws SocketException {
        setSoTimeout(timeoutMillis);
        setTcpNoDelay(true);
        Future<?> started =
                WATCHDOG.scheduleWithFixedDelay(this::check, CHECK_MILLIS, CHECK_MILLIS, TimeUnit.MILLISECONDS);
        watch = started;
        if (isClosed()) {
            started.cancel(false);
        }
    }

    private void check() {
        if (writing && quietNanos() > TimeUnit.MILLISECONDS.toNanos(timeoutMillis)) {
            stalled = true;
            abort();
        }
    }

    /** Aborts the socket after a time, whatever it is doing then, unless the result is cancelled. */
    Future<?> abortAfter(Duration time) {
        return WATCHDOG.schedule(this::abort, time.toMillis(), TimeUnit.MILLISECONDS);
    }

    /** The time since this end last sent anything. */
    long quietNanos() {
        return System.nanoTime() - lastWrite;
    }

    boolean isWaitingForPeer() {
        return reading || writing;
    }

    /** The first byte that the peer sent, or -1 if there was none yet. It tells which protocol the peer speaks. */
    int firstByte() {
        return firstByte;
    }

    /** Waits for {@link #firstByte} and leaves it to be read. */
    int peek() throws IOException {
        peeked = getInputStream().read() >= 0;
        return firstByte;
    }

    /** While set, closing only ends the output. A full close with input unread resets, and the peer loses our last words. */
    void deferClose(boolean defer) {
        closeDeferred = defer;
    }

    @Override
    public synchronized void setSoTimeout(int millis) throws SocketException {
        super.setSoTimeout(millis == 0 ? timeoutMillis : Math.min(millis, timeoutMillis));
    }

    @Override
    public InputStream getInputStream() throws IOException {
        InputStream in = super.getInputStream();
        return new InputStream() {
            @Override
            public int read() throws IOException {
                byte[] one = new byte[1];
                return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
            }

            @Override
            public int read(byte[] bytes, int offset, int length) throws IOException {
                return length == 0 ? 0 : receive(in, bytes, offset, length);
            }

            @Override
            public int available() throws IOException {
                return in.available();
            }
        };
    }

    private int receive(InputStream in, byte[] bytes, int offset, int length) throws IOException {
        if (peeked) {
            peeked = false;
            bytes[offset] = (byte) firstByte;
            return 1;
        }
        int count;
        reading = true;
        try {
            count = in.read(bytes, offset, length);
        } catch (SocketTimeoutException e) {
            throw timedOut();
        } finally {
            reading = false;
        }
        if (count > 0 && firstByte < 0) {
            firstByte = Byte.toUnsignedInt(bytes[offset]);
        }
        if (readSinceWrite.addAndGet(count) > WireFilter.MESSAGE_BYTES) {
            abort();
            throw new SocketException(
                    "the peer sent a message of more than " + (WireFilter.MESSAGE_BYTES >> 20) + " MiB");
        }
        return count;
    }

    @Override
    public OutputStream getOutputStream() throws IOException {
        OutputStream out = super.getOutputStream();
        return new OutputStream() {
            @Override
            public void write(int value) throws IOException {
                write(new byte[] {(byte) value}, 0, 1);
            }

            @Override
            public void write(byte[] bytes, int offset, int length) throws IOException {
                send(out, bytes, offset, length);
            }
        };
    }

    private void send(OutputStream out, byte[] bytes, int offset, int length) throws IOException {
        Call.failIfTimedOut();
        readSinceWrite.set(0);
        lastWrite = System.nanoTime();
        writing = true;
        try {
            for (int done = 0; done < length; done += WRITE_BYTES) {
                out.write(bytes, offset + done, Math.min(WRITE_BYTES, length - done));
                lastWrite = System.nanoTime();
            }
        } catch (IOException e) {
            throw stalled ? timedOut() : e;
        } finally {
            writing = false;
        }
    }

    private SocketTimeoutException timedOut() {
        Call.noteTimeout();
        abort();
        return new SocketTimeoutException("no answer in time");
    }

    /** Only TLS calls this, as it closes. Left open, the socket would then be read until a frozen peer timed out. */
    @Override
    public void shutdownOutput() throws IOException {
        close();
    }

    @Override
    public synchronized void close() throws IOException {
        if (!closeDeferred) {
            abort();
        } else if (!isClosed() && !isOutputShutdown()) {
            super.shutdownOutput();
        }
    }

    /** Closes now, which fails any read or write in progress. */
    void abort() {
        closeQuietly(super::close);
        Future<?> started = watch;
        if (started != null) {
            started.cancel(false);
        }
        onClose.accept(this);
    }

    static void closeQuietly(Closeable socket) {
        try {
            socket.close();
        } catch (IOException e) {
            LOG.trace("closing a socket failed", e);
        }
    }
}
