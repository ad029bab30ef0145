package io.renderfarm.dist.tracker;

import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.api.internal.Threads;
import io.renderfarm.api.internal.net.ListenSettings;
import io.renderfarm.dist.rig.Processes;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;

/** A TCP relay in front of a worker, which counts what passes and can lose or damage a reply. */
final class Wire implements AutoCloseable {
    enum Mishap {
        NONE,
        LOSE,
        DAMAGE
    }

    final AtomicLong bytesToWorker = new AtomicLong();

    /** What happens to the next reply that holds a PNG file. */
    final AtomicReference<Mishap> next = new AtomicReference<>(Mishap.NONE);

    private final ServerSocket front = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private final int workerPort = Processes.freePort();

    Wire() throws IOException {
        Threads.start("wire", () -> {
            try {
                while (true) {
                    Socket client = front.accept();
                    Socket worker = new Socket(InetAddress.getLoopbackAddress(), workerPort);
                    Threads.start("wire", () -> pump(client, worker, false));
                    Threads.start("wire", () -> pump(worker, client, true));
                }
            } catch (IOException e) {
                assertThat(front.isClosed())
                        .as("the relay ends only when it is closed")
                        .isTrue();
            }
        });
    }

    /** For a worker that is reached only through this wire. */
    ListenSettings listen() {
        return new ListenSettings(null, workerPort, "127.0.0.1:" + front.getLocalPort(), null, false);
    }

    private void pump(Socket from, Socket to, boolean replies) {
        try (from;
                to) {
            to.setTcpNoDelay(true);
            byte[] buffer = new byte[1 << 16];
            for (int count; (count = from.getInputStream().read(buffer)) >= 0; ) {
                int pixels = replies ? new String(buffer, 0, count, StandardCharsets.ISO_8859_1).indexOf("IDAT") : -1;
                Mishap mishap = pixels < 0 ? Mishap.NONE : next.getAndSet(Mishap.NONE);
                if (mishap == Mishap.LOSE) {
                    return;
                } else if (mishap == Mishap.DAMAGE) {
                    buffer[pixels] ^= 1;
                }
                bytesToWorker.addAndGet(replies ? 0 : count);
                to.getOutputStream().write(buffer, 0, count);
            }
        } catch (IOException e) {
            assertThat(from.isClosed())
                    .as("a broken connection is closed at both ends")
                    .isTrue();
        }
    }

    @Override
    public void close() throws IOException {
        front.close();
    }
}
