package io.renderfarm.server.worker;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.renderfarm.api.Engine;
import io.renderfarm.api.internal.Ticker;
import io.renderfarm.api.wire.Attempt;
import io.renderfarm.api.wire.JobTerms;
import io.renderfarm.api.wire.NoSessionException;
import io.renderfarm.api.wire.Payload;
import io.renderfarm.api.wire.Protocol;
import io.renderfarm.server.worker.storage.Spool;
import io.renderfarm.server.worker.storage.Uploads;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SessionsTest {
    @TempDir
    Path tmp;

    @Test
    void aSilentClientsTasksAndUploadsAreFreedWhenItsLeaseEnds() throws Exception {
        Slots slots = new Slots(null, new WorkerCounts(Ticker.SYSTEM), Ticker.SYSTEM);
        Sessions sessions = new Sessions(new Downloads(slots, null, null));
        try (Spool spool = new Spool(tmp)) {
            Session session = new Session("job", JobTerms.ORDINARY, new Uploads(spool), 1, 0, () -> 0);
            sessions.open("s", session);
            session.uploads.write(2, 0, new byte[10]);
            slots.add(session.accept(List.of(
                    new Attempt(1, 0, "", new Payload.Url(""), List.of(), Map.of(), Engine.AUTO, 1, false, false))));

            sessions.expire(Protocol.CLIENT_LEASE.toNanos());
            assertThat(slots.queued()).isOne();

            sessions.expire(Protocol.CLIENT_LEASE.toNanos() + 1);
            assertThat(slots.queued()).isZero();
            assertThat(spool.newFile().getParent().toFile().list()).containsExactly("lock");
            assertThatThrownBy(() -> sessions.get("s")).isInstanceOf(NoSessionException.class);
        }
    }
}
