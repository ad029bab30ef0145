package io.renderfarm.server.worker;

import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.api.wire.Event;
import io.renderfarm.api.wire.Payload;
import io.renderfarm.api.wire.Protocol;
import io.renderfarm.api.wire.RemoteTracker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EmbeddedWorkerTest extends WorkerContract {
    private Worker embedded;

    @Override
    RemoteTracker start() throws IOException {
        embedded = Worker.embedded(SETTINGS);
        return embedded.tracker();
    }

    @AfterEach
    void stop() {
        embedded.close();
    }

    @Test
    void keepsTheSessionOfAClientThatIsSilentPastItsLease() throws Exception {
        AtomicLong nanos = new AtomicLong();
        try (Worker suspended = Worker.embedded(SETTINGS, nanos::get)) {
            suspended.open("session", "job");

            nanos.addAndGet(Protocol.CLIENT_LEASE.plusSeconds(2).toNanos());
            suspended.watch();

            assertThat(suspended.errors("session", null)).isEmpty();
        }
    }

    @Test
    void readsAnyPathThatItsClientNames(@TempDir Path folder) throws Exception {
        Path file = Files.write(folder.resolve("a.png"), picture());
        assertThat(run(task(1, 0, new Payload.SharedFile(file.toString()))))
                .singleElement()
                .isInstanceOf(Event.Completed.class);
    }
}
