package io.renderfarm.api.net;

import java.io.Closeable;
import java.io.IOException;
import java.net.Socket;
import java.net.SocketException;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A socket whose read timeout has a ceiling. RMI sets its own: a minute for handshakes, hours or none for calls. */
final class TimedSocket extends Socket {
    private static final Logger LOG = LoggerFactory.getLogger(TimedSocket.class);

    private final int ceilingMillis;
    private final Consumer<Socket> onClose;

    TimedSocket(int ceilingMillis, Consumer<Socket> onClose) {
        super(java.net.Proxy.NO_PROXY);
        this.ceilingMillis = ceilingMillis;
        this.onClose = onClose;
    }

    @Override
    public synchronized void setSoTimeout(int millis) throws SocketException {
        super.setSoTimeout(millis == 0 ? ceilingMillis : Math.min(millis, ceilingMillis));
    }

    @Override
    public synchronized void close() throws IOException {
        onClose.accept(this);
        super.close();
    }

    static void closeQuietly(Closeable socket) {
        try {
            socket.close();
        } catch (IOException e) {
            LOG.debug("closing a socket failed", e);
        }
    }
}
