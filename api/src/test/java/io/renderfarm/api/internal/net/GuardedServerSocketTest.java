package io.renderfarm.api.internal.net;

import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.api.wire.Address;
import io.renderfarm.api.wire.RemoteTracker;
import java.io.IOException;
import java.net.Socket;
import java.net.SocketException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(120)
class GuardedServerSocketTest {
    private static final Duration LONG = Duration.ofHours(1);
    private static final byte[] RMI_HELLO = {'J', 'R', 'M', 'I', 0, 2, 0x4b};

    @AutoClose
    private final Peers peers = new Peers();

    private static void assertHangsUp(Socket socket) throws IOException {
        try {
            socket.getInputStream().readAllBytes();
        } catch (SocketException reset) {
            assertThat(reset).hasMessageContaining("reset");
        }
    }

    /** Begins the RMI handshake and says no more. */
    private Socket halfOpen(Address address) throws IOException {
        Socket socket = peers.dial(address);
        socket.getOutputStream().write(RMI_HELLO);
        assertThat(socket.getInputStream().read()).isEqualTo(Greeting.RMI_WELCOME);
        return socket;
    }

    @Test
    void aConnectionThatNeverSpeaksIsClosed() throws Exception {
        Address address = peers.serve(Peers.echo(), new GuardedServerSocket.Bounds(8, 8, Duration.ofMillis(200), LONG));

        assertThat(peers.dial(address).getInputStream().read()).isEqualTo(-1);
    }

    @Test
    void aConnectionThatFallsSilentIsClosed() throws Exception {
        Address address = peers.serve(Peers.echo(), new GuardedServerSocket.Bounds(8, 8, LONG, Duration.ofSeconds(1)));

        assertHangsUp(halfOpen(address));
    }

    @Test
    void silentAndHalfOpenConnectionsMakeRoomForARealPeer() throws Exception {
        Address address = peers.serve(Peers.echo(), new GuardedServerSocket.Bounds(8, 8, LONG, LONG));
        List<Socket> surplus = new ArrayList<>();
        for (int i = 0; i < 30; i++) {
            List<Socket> pair = List.of(peers.dial(address), halfOpen(address));
            if (i < 10) {
                surplus.addAll(pair);
            }
        }

        assertThat(peers.connect(address).missingAssets(List.of("a"))).containsExactly("a");
        for (Socket socket : surplus) {
            assertHangsUp(socket);
        }
    }

    @Test
    void aCallInProgressIsNeverTheOneToMakeRoom() throws Exception {
        CountDownLatch entered = new CountDownLatch(1);
        CountDownLatch released = new CountDownLatch(1);
        RemoteTracker slow = Peers.fake(RemoteTracker.class, (self, method, arguments) -> {
            entered.countDown();
            released.await();
            return "done";
        });
        Address address = peers.serve(slow, new GuardedServerSocket.Bounds(8, 8, LONG, LONG));
        FutureTask<String> call = Peers.begin(peers.connect(address)::release);
        entered.await();

        for (int i = 0; i < 20; i++) {
            halfOpen(address);
        }
        released.countDown();

        assertThat(call.get()).isEqualTo("done");
    }
}
