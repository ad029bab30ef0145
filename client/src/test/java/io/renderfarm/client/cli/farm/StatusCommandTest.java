package io.renderfarm.client.cli.farm;

import static io.renderfarm.client.watch.status.Farms.farm;
import static io.renderfarm.client.watch.status.Farms.job;
import static io.renderfarm.client.watch.status.Farms.listening;
import static io.renderfarm.client.watch.status.Farms.registry;
import static io.renderfarm.client.watch.status.Farms.silent;
import static io.renderfarm.client.watch.status.Farms.worker;
import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.api.internal.net.Listener;
import io.renderfarm.api.wire.Address;
import io.renderfarm.api.wire.FarmStatus;
import io.renderfarm.client.cli.Main;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StatusCommandTest {
    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();

    private int status(Object... arguments) {
        String[] words = Stream.concat(Stream.of("status"), Stream.of(arguments).map(Object::toString))
                .toArray(String[]::new);
        return Main.run(new PrintWriter(out, true), new PrintWriter(err, true), words);
    }

    private static ServerSocket mute() throws IOException {
        return new ServerSocket(0, 5, InetAddress.getLoopbackAddress());
    }

    private static Address closedPort() throws IOException {
        try (ServerSocket socket = mute()) {
            return new Address("127.0.0.1", socket.getLocalPort());
        }
    }

    @Test
    void jsonKeepsItsFields() throws IOException {
        try (Listener registry = registry(0, farm(List.of(worker("é\033", "a.jpg")), job("j1", "photos")))) {
            assertThat(status("--registry", registry.address(), "--json")).isZero();
        }
        assertThat(out.toString()).isEqualToIgnoringNewLines("""
                {"workers":[{"name":"\\u00E9\\u001B","state":"busy","slots":4,"running":1,"completed":1204,"errored":2,
                "rate":6.25,"engine":"vips 8.14.1","address":"127.0.0.1:0","setAside":null,"frames":[]}],
                "jobs":[{"job":"j1","label":"photos","state":"running","priority":0,"status":13,"statusText":"LOADING|ERRORED|COMPLETE",
                "total":2200,"complete":1197,"errored":3,"aborted":0,"rate":20.0,"groups":[
                {"id":0,"status":8,"statusText":"COMPLETE","total":200,"complete":200,"errored":0,"aborted":0},
                {"id":1,"status":13,"statusText":"LOADING|ERRORED|COMPLETE","total":2000,"complete":997,"errored":3,
                "aborted":0}]}]}""");
    }

    @Test
    void checkCountsOnlyWorkersThatTakeWorkAndCanBeReached() throws IOException {
        Address closed = closedPort();
        try (Listener io = listening(worker("io"));
                Listener registry = registry(
                        0,
                        farm(List.of(
                                worker("io", io.address(), 0),
                                worker("impostor", io.address(), 0),
                                worker("walled\033", closed, 0),
                                worker("leaving"),
                                silent("pluto", 9_000))))) {
            assertThat(status("--registry", registry.address(), "--check")).isZero();
            assertThat(status("--registry", registry.address(), "--check", 2)).isEqualTo(3);
        }
        assertThat(err.toString())
                .contains("1 healthy worker, and --check needs 2", "worker io answers there", "--advertise")
                .contains("worker walled\\x1b cannot be reached from here at " + closed)
                .doesNotContain("pluto", "leaving");
    }

    @Test
    void ofManyUnreachableWorkersFiveAreNamedAndTheRestCounted() throws IOException {
        Address closed = closedPort();
        List<FarmStatus.Worker> workers = Stream.of("a", "b", "c", "d", "e", "f", "g")
                .map(name -> worker(name, closed, 0))
                .toList();
        try (Listener registry = registry(0, farm(workers))) {
            assertThat(status("--registry", registry.address())).isZero();
        }
        assertThat(err.toString()).hasLineCount(6).contains("2 more workers cannot be reached");
    }

    @Test
    void theTableIsOutBeforeAWorkerThatHangsIsDialled() throws Exception {
        try (ServerSocket hanging = mute();
                Listener registry =
                        registry(0, farm(List.of(worker("io", new Address("127.0.0.1", hanging.getLocalPort()), 0))))) {
            CompletableFuture<Integer> exit =
                    CompletableFuture.supplyAsync(() -> status("--registry", registry.address()));
            hanging.setSoTimeout(60_000);
            try (Socket probe = hanging.accept()) {
                assertThat(out.toString()).containsPattern("io +idle");
                assertThat(exit.get(60, TimeUnit.SECONDS)).isZero();
            }
        }
        assertThat(err.toString()).contains("worker io cannot be reached from here");
    }

    @Test
    void oneWorkerIsCheckedWithoutARegistry() throws IOException {
        try (Listener well = listening(worker("io"));
                Listener draining = listening(worker("leaving"))) {
            assertThat(status("--worker", well.address(), "--check")).isZero();
            assertThat(status("--worker", draining.address(), "--check")).isEqualTo(3);
            assertThat(status("--worker", closedPort(), "--check")).isEqualTo(3);
        }
    }

    @Test
    void withNoRegistryItNamesTheAddressAndExits3() throws IOException {
        Address closed = closedPort();

        assertThat(status("--registry", closed, "--json")).isEqualTo(3);
        assertThat(out.toString()).isEmpty();
        assertThat(err.toString()).contains(closed.toString()).hasLineCount(1);
    }

    @ParameterizedTest
    @CsvSource({
        "--check --watch,--watch",
        "--check=-1,0 or more",
        "--worker io,io:PORT",
        "--registry=,RENDERFARM_REGISTRY"
    })
    void badUsageExits2(String arguments, String message) {
        assertThat(status((Object[]) arguments.split(" ", -1))).isEqualTo(2);
        assertThat(err.toString()).contains(message);
    }
}
