package io.renderfarm.api.internal.net;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.awaitility.Awaitility.await;

import io.renderfarm.api.wire.Address;
import io.renderfarm.api.wire.Directory;
import io.renderfarm.api.wire.Peer;
import io.renderfarm.api.wire.Protocol;
import io.renderfarm.api.wire.RemoteTracker;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.rmi.Remote;
import java.rmi.RemoteException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ConnectionTest {
    /** For waits that are meant to run out. */
    private static final Duration BRIEF = Duration.ofMillis(1500);

    @AutoClose
    private final Peers peers = new Peers();

    private static UnreachableException failureToReach(Address address, Duration timeout) {
        return catchThrowableOfType(UnreachableException.class, () -> Connection.toRegistry(address, null, timeout));
    }

    /** Tries until it works, since on a busy machine a healthy peer can be slower than the timeout. */
    private RemoteTracker connectImpatiently(Relay relay) {
        return await().atMost(Peers.PATIENT)
                .ignoreExceptions()
                .until(
                        () -> peers.keep(Connection.toWorker(relay.address(), null, BRIEF))
                                .remote(),
                        Objects::nonNull);
    }

    @Test
    void aPeerIsReachedWhereItWasFoundWhateverItsStubSays() throws Exception {
        Relay mapping = peers.keep(new Relay(peers.serve(Peers.echo())));
        RemoteTracker worker = peers.connect(mapping.address());
        assertThat(worker.missingAssets(List.of("a"))).containsExactly("a");

        mapping.close();

        assertThatThrownBy(() -> worker.missingAssets(List.of("a"))).isInstanceOf(RemoteException.class);
    }

    @Test
    void aHostNameMayHoldAnUnderscore(@TempDir Path folder) throws Exception {
        Path hosts = Files.writeString(folder.resolve("hosts"), "127.0.0.1 farm_worker_1 localhost\n");

        assertThat(Peers.runInOwnJvm(DialsByName.class, "-Djdk.net.hosts.file=" + hosts))
                .startsWith("[a]");
    }

    static final class DialsByName {
        public static void main(String[] arguments) throws Exception {
            try (Peers peers = new Peers()) {
                Address address = Address.parse(
                        "farm_worker_1:" + peers.serve(Peers.echo()).port(), 0);
                System.out.println(peers.connect(address).missingAssets(List.of("a")));
            }
        }
    }

    @Test
    void nothingListeningIsSaidPlainly() throws Exception {
        ServerSocket port = peers.port();
        port.close();

        UnreachableException failure = failureToReach(Peers.addressOf(port), Peers.PATIENT);

        assertThat(failure).hasMessage("no registry at " + Peers.addressOf(port) + ": nothing listens there");
        assertThat(failure.permanent()).isFalse();
    }

    @Test
    void aPortThatNeverAnswersTimesOut() throws Exception {
        UnreachableException failure = failureToReach(Peers.addressOf(peers.port()), Duration.ofMillis(300));

        assertThat(failure).hasMessageContaining("gives no answer");
        assertThat(failure.permanent()).isFalse();
    }

    @Test
    void anotherProgramsPortIsToldApart() throws Exception {
        ServerSocket web = peers.port();
        Relay.inBackground(() -> {
            peers.keep(web.accept()).getOutputStream().write("HTTP/1.1 400 Bad Request\r\n\r\n".getBytes(UTF_8));
            return null;
        });

        assertThat(failureToReach(Peers.addressOf(web), Peers.PATIENT))
                .hasMessageEndingWith("another program listens there");
    }

    @Test
    void aWorkersPortIsToldFromARegistrys() throws Exception {
        assertThat(failureToReach(peers.serve(Peers.echo()), Peers.PATIENT))
                .hasMessageEndingWith("that port is a worker's");
    }

    @Test
    void aReleaseWithAnotherProtocolIsRefusedForGoodAndBothAreNamed() throws Exception {
        Listener listener = peers.listen();
        listener.export(Directory.NAME, new Peer() {
            @Override
            public int protocol() {
                return Protocol.VERSION + 1;
            }

            @Override
            public String release() {
                return "9.4.0";
            }
        });

        UnreachableException failure = failureToReach(listener.address(), Peers.PATIENT);

        assertThat(failure)
                .hasMessageContainingAll("runs renderfarm 9.4.0", "(" + Protocol.release() + ")", "same release");
        assertThat(failure.permanent()).isTrue();
    }

    @Test
    void aCallToAFrozenPeerTimesOutWithoutTryingAgainAndTheNextWorksOnceItThaws() throws Exception {
        Relay relay = peers.keep(new Relay(peers.serve(Peers.echo())));
        RemoteTracker worker = connectImpatiently(relay);
        int connections = relay.connections();

        relay.freeze();
        assertThatThrownBy(() -> worker.missingAssets(List.of("a")))
                .hasRootCauseInstanceOf(SocketTimeoutException.class);
        assertThat(relay.connections()).isEqualTo(connections);

        relay.thaw();
        await().atMost(Peers.PATIENT)
                .ignoreExceptions()
                .until(() -> worker.missingAssets(List.of("a")), List.of("a")::equals);
    }

    @Test
    void aWriteThatThePeerNeverReadsTimesOut() throws Exception {
        ServerSocket deaf = peers.port();
        try (Socket socket = new Dialer(Peers.addressOf(deaf), null, BRIEF).createSocket("", 0)) {
            assertThatThrownBy(() -> socket.getOutputStream().write(new byte[48 << 20]))
                    .isInstanceOf(SocketTimeoutException.class);
        }
    }

    @Test
    void closingFailsAPendingCallAndLaterOnes() throws Exception {
        CountDownLatch entered = new CountDownLatch(1);
        CountDownLatch released = new CountDownLatch(1);
        peers.keep(released::countDown);
        Address address = peers.serve(Peers.fake(RemoteTracker.class, (self, method, arguments) -> {
            entered.countDown();
            released.await();
            return null;
        }));
        Connection<RemoteTracker> connection = Connection.toWorker(address, null, Duration.ofHours(1));
        FutureTask<String> pending = Peers.begin(connection.remote()::release);
        entered.await();

        connection.close();

        assertThatThrownBy(pending::get).hasCauseInstanceOf(RemoteException.class);
        assertThatThrownBy(connection.remote()::release).isInstanceOf(RemoteException.class);
    }

    @Test
    void closedConnectionsLeaveNoThreadsBehind() throws Exception {
        Address address = peers.serve(Peers.echo());
        for (int i = 0; i < 20; i++) {
            Connection.toWorker(address, null, Peers.PATIENT).close();
        }

        await().atMost(Peers.PATIENT).pollInterval(Duration.ofMillis(500)).untilAsserted(() -> {
            System.gc();
            assertThat(Thread.getAllStackTraces().keySet())
                    .extracting(Thread::getName)
                    .noneMatch(name -> name.startsWith("RenewClean-[" + address));
        });
    }

    @Test
    void noRemoteMethodTakesOrReturnsAStubSoAClientBehindNatNeedsNoCallback() {
        for (Class<?> type : List.of(Directory.class, RemoteTracker.class)) {
            assertThat(Samples.typesReachableFrom(type)).noneMatch(Remote.class::isAssignableFrom);
        }
    }
}
