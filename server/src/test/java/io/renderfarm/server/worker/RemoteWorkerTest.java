package io.renderfarm.server.worker;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.renderfarm.api.internal.net.Connection;
import io.renderfarm.api.internal.net.ListenSettings;
import io.renderfarm.api.internal.spi.Servers;
import io.renderfarm.api.internal.spi.Service;
import io.renderfarm.api.internal.spi.Services;
import io.renderfarm.api.wire.Payload;
import io.renderfarm.api.wire.RemoteTracker;
import java.nio.file.Files;
import java.nio.file.Path;
import java.rmi.RemoteException;
import java.rmi.registry.LocateRegistry;
import java.rmi.registry.Registry;
import java.time.Duration;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RemoteWorkerTest extends WorkerContract {
    private final Servers servers = Services.find(Servers.class);
    private Service registry;
    private Service service;
    private Connection<RemoteTracker> connection;

    @Override
    RemoteTracker start() throws Exception {
        registry = servers.startRegistry(ListenSettings.loopback(0), port -> Optional.empty());
        service = servers.startWorker(SETTINGS, ListenSettings.loopback(0), registry.address());
        service.ready().get();
        connection = Connection.toWorker(service.address(), null, Duration.ofMinutes(1));
        return connection.remote();
    }

    @AfterEach
    void stop() {
        connection.close();
        service.close();
        registry.close();
    }

    private Registry plainRegistry() throws RemoteException {
        return LocateRegistry.getRegistry(
                registry.address().host(), registry.address().port());
    }

    @Test
    void plainRmiListsAndReachesItByName() throws Exception {
        await().untilAsserted(() -> assertThat(plainRegistry().list()).contains("w"));
        assertThat(((RemoteTracker) plainRegistry().lookup("w")).info().id())
                .isEqualTo(worker.info().id());
    }

    @Test
    void opensNoPathAndFetchesNoUrlUnlessToldItMay(@TempDir Path folder) throws Exception {
        Path file = Files.write(folder.resolve("a.png"), picture());
        run(
                task(1, 0, new Payload.SharedFile(file.toString())),
                task(2, 0, new Payload.Url("http://" + registry.address() + "/a.png")));
        assertThat(worker.errors("s", 0))
                .satisfiesExactly(
                        path -> assertThat(path.reason()).contains("--share"),
                        url -> assertThat(url.reason()).contains("--allow-url"));
    }

    @Test
    void afterADrainItLeavesOnceItsClientsHave() throws Exception {
        worker.drain();
        assertThat(worker.poll("s", 0).draining()).isTrue();
        assertThat(service.stopped()).isNotDone();
        worker.close("s");
        service.stopped().get();
        assertThat(plainRegistry().list()).doesNotContain("w");
    }

    @Test
    void registersAgainWhenTheRegistryReturns() throws Exception {
        registry.close();
        registry =
                servers.startRegistry(ListenSettings.loopback(registry.address().port()), port -> Optional.empty());
        await().atMost(Duration.ofMinutes(1))
                .ignoreExceptions()
                .untilAsserted(() -> assertThat(plainRegistry().list()).contains("w"));
    }
}
