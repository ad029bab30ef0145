package io.renderfarm.api.internal.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.renderfarm.api.wire.Address;
import io.renderfarm.api.wire.Directory;
import io.renderfarm.api.wire.RemoteTracker;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.rmi.Remote;
import java.rmi.RemoteException;
import java.rmi.registry.LocateRegistry;
import java.rmi.registry.Registry;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class ListenerTest {
    @AutoClose
    private final Peers peers = new Peers();

    @Test
    void everyObjectSharesTheOnePortAndCarriesTheAdvertisedAddress() throws Exception {
        Listener listener = peers.keep(Listener.open(new ListenSettings(null, 0, "127.0.0.7", null, false), null));
        listener.export(RemoteTracker.NAME, Peers.echo());
        listener.export(Directory.NAME, Peers.fake(Directory.class, (self, method, arguments) -> null));

        assertThat(listener.address().host()).isEqualTo("127.0.0.7");
        for (String name : List.of(RemoteTracker.NAME, Directory.NAME)) {
            assertThat(listener.registry().lookup(name).toString()).contains("endpoint:[" + listener.address());
        }
    }

    @Test
    void byDefaultOnlyTheLoopbackAddressIsListenedOn() throws Exception {
        Address address = peers.serve(Peers.echo());

        assertThat(address.host()).isEqualTo("127.0.0.1");
        // A wildcard socket would take this connection too.
        assertThatThrownBy(() ->
                        Connection.toWorker(new Address("127.0.0.2", address.port()), null, Duration.ofSeconds(2)))
                .isInstanceOf(UnreachableException.class);
    }

    @Test
    void aWorkerBoundForAnotherProcessIsListedAndCanBeCalledByPlainRmi() throws Exception {
        Connection<RemoteTracker> worker =
                peers.keep(Connection.toWorker(peers.serve(Peers.echo()), null, Peers.PATIENT));
        Listener farm = peers.listen();
        farm.registry().rebind("mars", worker.stub());

        Registry registry =
                LocateRegistry.getRegistry("127.0.0.1", farm.address().port());
        assertThat(registry.list()).containsExactly("mars");
        assertThat(((RemoteTracker) registry.lookup("mars")).missingAssets(List.of("a")))
                .containsExactly("a");
    }

    @Test
    void noPeerCanBindInTheRegistry() throws Exception {
        Remote stub = peers.keep(Connection.toWorker(peers.serve(Peers.echo()), null, Peers.PATIENT))
                .stub();
        Listener farm = peers.listen();

        Registry registry =
                LocateRegistry.getRegistry("127.0.0.1", farm.address().port());
        assertThatThrownBy(() -> registry.rebind("mars", stub)).isInstanceOf(RemoteException.class);
        assertThat(registry.list()).isEmpty();
    }

    @Test
    void anExportedObjectThatNobodyHoldsIsNotCollected() throws Exception {
        Listener listener = peers.listen();
        WeakReference<RemoteTracker> worker = new WeakReference<>(Peers.echo());
        listener.export(RemoteTracker.NAME, worker.get());
        listener.registry().unbind(RemoteTracker.NAME);

        System.gc();

        assertThat(worker.get()).isNotNull();
    }

    @Test
    void aClosedListenerLetsTheJvmEnd() throws Exception {
        assertThat(Peers.runInOwnJvm(ServesAndReturns.class)).isEqualTo("[a]" + System.lineSeparator());
    }

    static final class ServesAndReturns {
        static final RemoteTracker WORKER = Peers.echo();

        public static void main(String[] arguments) throws Exception {
            try (Peers peers = new Peers()) {
                System.out.println(peers.connect(peers.serve(WORKER)).missingAssets(List.of("a")));
            }
        }
    }

    @Test
    void aPortCanBeListenedOnAgainAtOnce() throws Exception {
        int port = 0;
        for (int round = 0; round < 10; round++) {
            try (Listener listener = Listener.open(ListenSettings.loopback(port), null)) {
                listener.export(RemoteTracker.NAME, Peers.echo());
                port = listener.address().port();
                assertThat(peers.connect(listener.address()).missingAssets(List.of("a")))
                        .containsExactly("a");
            }
        }
    }

    @Test
    void aCallThatClosesItsListenerStillGetsItsReply() throws Exception {
        Listener listener = peers.listen();
        listener.export(RemoteTracker.NAME, Peers.fake(RemoteTracker.class, (self, method, arguments) -> {
            listener.close();
            return "goodbye";
        }));
        RemoteTracker worker = peers.connect(listener.address());

        assertThat(worker.release()).isEqualTo("goodbye");
        assertThatThrownBy(worker::release).isInstanceOf(RemoteException.class);
    }

    @Test
    void aPortInUseIsNamedWithTheFlagThatChangesIt() throws Exception {
        int taken = peers.port().getLocalPort();

        assertThatThrownBy(() -> Listener.open(ListenSettings.loopback(taken), null))
                .hasMessageContainingAll("127.0.0.1:" + taken, "in use", "--port");
    }

    @Test
    void aNumberThatIsNoPortIsRefused() {
        assertThatThrownBy(() -> Listener.open(ListenSettings.loopback(70_000), null))
                .isInstanceOf(IOException.class)
                .hasMessageContaining("--port");
    }
}
