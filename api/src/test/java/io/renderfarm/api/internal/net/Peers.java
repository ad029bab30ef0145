package io.renderfarm.api.internal.net;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.api.internal.Threads;
import io.renderfarm.api.wire.Address;
import io.renderfarm.api.wire.Peer;
import io.renderfarm.api.wire.Protocol;
import io.renderfarm.api.wire.RemoteTracker;
import java.io.IOException;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;

/** Stand-ins for workers and registries behind real listeners, and the connections to them. Closing ends them all. */
final class Peers implements AutoCloseable {
    static final Duration PATIENT = Duration.ofSeconds(60);

    private final List<AutoCloseable> open = new CopyOnWriteArrayList<>();

    /** An object of this release whose other answers come from {@code answers}. */
    static <T extends Peer> T fake(Class<T> type, InvocationHandler answers) {
        return type.cast(Proxy.newProxyInstance(
                type.getClassLoader(), new Class<?>[] {type}, (self, method, arguments) -> switch (method.getName()) {
                    case "protocol" -> Protocol.VERSION;
                    case "hashCode" -> System.identityHashCode(self);
                    case "equals" -> self == arguments[0];
                    case "toString" -> "a fake " + type.getSimpleName();
                    default -> answers.invoke(self, method, arguments);
                }));
    }

    /** A worker that says which hashes it was asked about. */
    static RemoteTracker echo() {
        return fake(
                RemoteTracker.class,
                (self, method, arguments) -> method.getName().equals("missingAssets") ? arguments[0] : null);
    }

    <T extends AutoCloseable> T keep(T resource) {
        open.add(0, resource);
        return resource;
    }

    Listener listen() throws IOException {
        return keep(Listener.open(ListenSettings.loopback(0), null));
    }

    Address serve(RemoteTracker worker) throws IOException {
        return serve(worker, GuardedServerSocket.Bounds.DEFAULT);
    }

    Address serve(RemoteTracker worker, GuardedServerSocket.Bounds bounds) throws IOException {
        Listener listener = keep(Listener.open(ListenSettings.loopback(0), null, bounds));
        listener.export(RemoteTracker.NAME, worker);
        return listener.address();
    }

    RemoteTracker connect(Address address) throws IOException {
        return keep(Connection.toWorker(address, null, PATIENT)).remote();
    }

    Socket dial(Address address) throws IOException {
        Socket socket = keep(new Socket(address.host(), address.port()));
        socket.setSoTimeout((int) PATIENT.toMillis());
        return socket;
    }

    /** A port whose connections the system accepts and nobody serves. */
    ServerSocket port() throws IOException {
        return keep(new ServerSocket(0, 50, InetAddress.getLoopbackAddress()));
    }

    static Address addressOf(ServerSocket port) {
        return new Address("127.0.0.1", port.getLocalPort());
    }

    /** Begins a call on another thread. */
    static <T> FutureTask<T> begin(Callable<T> call) {
        FutureTask<T> task = new FutureTask<>(call);
        Threads.start("test", task);
        return task;
    }

    /** Runs a class's main method in a new JVM, and returns what it printed. */
    static String runInOwnJvm(Class<?> main, String... flags) throws Exception {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path")));
        command.addAll(List.of(flags));
        command.add(main.getName());
        Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
        try {
            assertThat(process.waitFor(PATIENT.toSeconds(), TimeUnit.SECONDS))
                    .as("the JVM ended")
                    .isTrue();
            return new String(process.getInputStream().readAllBytes(), UTF_8);
        } finally {
            process.destroyForcibly();
        }
    }

    @Override
    public void close() throws Exception {
        for (AutoCloseable resource : open) {
            resource.close();
        }
    }
}
