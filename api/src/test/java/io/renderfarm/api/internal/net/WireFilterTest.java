package io.renderfarm.api.internal.net;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.renderfarm.api.wire.Address;
import io.renderfarm.api.wire.RemoteTracker;
import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InvalidClassException;
import java.io.ObjectInputFilter;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.rmi.RemoteException;
import java.rmi.server.ObjID;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class WireFilterTest {
    private static final UUID HARMLESS = new UUID(1, 2);

    @AutoClose
    private final Peers peers = new Peers();

    static Stream<Named<Supplier<Object>>> forbidden() {
        return Stream.of(
                Named.of("a harmless class outside the list", () -> HARMLESS),
                Named.of("an array of another kind", () -> new int[1]),
                Named.of("an oversized array of bytes", () -> new byte[WireFilter.ARRAY_BYTES + 1]),
                Named.of(
                        "an oversized list",
                        () -> new ArrayList<>(Collections.nCopies(WireFilter.ARRAY_ELEMENTS + 1, null))),
                Named.of(
                        "deep nesting",
                        () -> Stream.<Object>iterate("", List::of)
                                .skip(30)
                                .findFirst()
                                .orElseThrow()),
                Named.of("an oversized string", () -> "x".repeat(WireFilter.MESSAGE_BYTES + (1 << 20))));
    }

    @SuppressWarnings("unchecked")
    private static List<String> disguised(Object value) {
        return (List<String>) (List<?>) List.of(value);
    }

    @ParameterizedTest
    @MethodSource("forbidden")
    void aCallThatHoldsItNeverReachesTheWorkerWhichServesTheNext(Supplier<Object> value) throws Exception {
        List<Object> received = new CopyOnWriteArrayList<>();
        RemoteTracker worker = peers.connect(peers.serve(Peers.fake(RemoteTracker.class, (self, method, arguments) -> {
            received.add(arguments[0]);
            return List.of();
        })));

        assertThatThrownBy(() -> worker.missingAssets(disguised(value.get()))).isInstanceOf(RemoteException.class);
        worker.missingAssets(List.of("a"));

        assertThat(received.size()).isEqualTo(1);
    }

    @ParameterizedTest
    @MethodSource("forbidden")
    void aReplyThatHoldsItNeverReachesTheClient(Supplier<Object> value) throws Exception {
        RemoteTracker worker = peers.connect(
                peers.serve(Peers.fake(RemoteTracker.class, (self, method, arguments) -> List.of(value.get()))));

        assertThatThrownBy(() -> worker.missingAssets(List.of()))
                .isInstanceOf(RemoteException.class)
                .rootCause()
                .hasMessageMatching("filter status: REJECTED|the peer sent a message of more than 64 MiB");
    }

    @Test
    void aStubIsRefusedInCallsAndInRepliesSoNoPeerCanMakeAnotherDial() throws Exception {
        Address echo = peers.serve(Peers.echo());
        Object stub = peers.keep(Connection.toWorker(echo, null, Peers.PATIENT)).stub();
        RemoteTracker giver =
                peers.connect(peers.serve(Peers.fake(RemoteTracker.class, (self, method, arguments) -> List.of(stub))));

        assertThatThrownBy(() -> giver.missingAssets(disguised(stub))).isInstanceOf(RemoteException.class);
        assertThatThrownBy(() -> giver.missingAssets(List.of())).hasRootCauseInstanceOf(InvalidClassException.class);
    }

    /** Begins a call to one of the two objects that RMI itself exports on every port. */
    private static ObjectOutputStream beginCall(Socket socket, int object, String codebase) throws IOException {
        // Sent in one piece: the peer hangs up at the first class that it refuses, and a later write would fail.
        OutputStream raw = new BufferedOutputStream(socket.getOutputStream());
        raw.write(new byte[] {'J', 'R', 'M', 'I', 0, 2, 0x4c, 0x50});
        ObjectOutputStream call = new ObjectOutputStream(raw) {
            @Override
            protected void annotateClass(Class<?> type) throws IOException {
                writeObject(codebase);
            }
        };
        new ObjID(object).write(call);
        // The operation and interface numbers of Registry.bind and DGC.clean.
        call.writeInt(0);
        call.writeLong(object == ObjID.REGISTRY_ID ? 4905912898345647071L : -669196253586618813L);
        return call;
    }

    @ParameterizedTest
    @ValueSource(ints = {ObjID.REGISTRY_ID, ObjID.DGC_ID})
    void rmisOwnEndpointsHangUpOnAnEndlessString(int object) throws Exception {
        Socket socket = peers.dial(peers.serve(Peers.echo()));
        beginCall(socket, object, null).flush();
        DataOutputStream out = new DataOutputStream(socket.getOutputStream());
        out.writeByte(ObjectOutputStream.TC_LONGSTRING);
        out.writeLong(1L << 40);
        byte[] piece = "x".repeat(1 << 20).getBytes(UTF_8);

        assertThatThrownBy(() -> {
                    for (long sent = 0; sent < 2L * WireFilter.MESSAGE_BYTES; sent += piece.length) {
                        out.write(piece);
                    }
                })
                .isInstanceOf(SocketException.class);
    }

    @ParameterizedTest
    @ValueSource(ints = {ObjID.REGISTRY_ID, ObjID.DGC_ID})
    void rmisOwnEndpointsRefuseOtherClassesAndFetchNoCode(int object) throws Exception {
        ServerSocket codebase = peers.port();
        Socket socket = peers.dial(peers.serve(Peers.echo()));
        ObjectOutputStream call = beginCall(socket, object, "http://" + Peers.addressOf(codebase) + "/");
        if (object == ObjID.REGISTRY_ID) {
            call.writeObject("mars");
        }
        call.writeObject(HARMLESS);
        call.flush();

        assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8)).contains("filter status: REJECTED");
        codebase.setSoTimeout(1);
        assertThatThrownBy(codebase::accept).isInstanceOf(SocketTimeoutException.class);
    }

    @ParameterizedTest
    @ValueSource(strings = {"-Dunused=", "-Djdk.serialFilter=!java.util.Date"})
    void repliesAreFilteredAndTheProgramsOwnStreamsAreNotWhetherOrNotItHasAFilter(String flag) throws Exception {
        assertThat(Peers.runInOwnJvm(HostProgram.class, flag).lines())
                .containsExactly("reply: filter status: REJECTED", "own stream: " + HARMLESS);
    }

    @Test
    void aProgramsOwnStreamsStillHaveNoFilterAndItCanStillSetOne() throws Exception {
        assertThat(Peers.runInOwnJvm(CarefulProgram.class).lines()).containsExactly("own filter: null", "reply: [x]");
    }

    @Test
    void aProgramThatConnectsLateStillHasItsRepliesFiltered() throws Exception {
        assertThat(Peers.runInOwnJvm(LateProgram.class).lines()).contains("reply: filter status: REJECTED");
    }

    @Test
    void aProgramsFilterThatBlocksTheLookupIsNamed() throws Exception {
        assertThat(Peers.runInOwnJvm(LateProgram.class, "-Djdk.serialFilter=!*"))
                .contains("this program's serial filter rejects the reply")
                .doesNotContain("no worker at");
    }

    private static ObjectInputStream emptyStream() throws IOException {
        return new ObjectInputStream(new ByteArrayInputStream(new byte[] {(byte) 0xac, (byte) 0xed, 0, 5}));
    }

    static final class CarefulProgram {
        public static void main(String[] arguments) throws Exception {
            try (Peers peers = new Peers()) {
                RemoteTracker worker = peers.connect(peers.serve(Peers.echo()));
                System.out.println("own filter: " + emptyStream().getObjectInputFilter());
                ObjectInputFilter.Config.setSerialFilter(ObjectInputFilter.Config.createFilter("!*"));
                System.out.println("reply: " + worker.missingAssets(List.of("x")));
            }
        }
    }

    static final class LateProgram {
        public static void main(String[] arguments) throws Exception {
            emptyStream().close();
            HostProgram.main(arguments);
        }
    }

    static final class HostProgram {
        public static void main(String[] arguments) throws Exception {
            try (Peers peers = new Peers()) {
                RemoteTracker worker = Peers.fake(RemoteTracker.class, (self, method, none) -> List.of(HARMLESS));
                peers.connect(peers.serve(worker)).filters();
            } catch (RemoteException e) {
                System.out.println("reply: " + e.getCause().getMessage());
            }
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
                out.writeObject(HARMLESS);
            }
            System.out.println(
                    "own stream: " + new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject());
        }
    }
}
