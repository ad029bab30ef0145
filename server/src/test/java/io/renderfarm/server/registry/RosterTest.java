package io.renderfarm.server.registry;

import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.api.wire.Address;
import io.renderfarm.api.wire.Capabilities;
import io.renderfarm.api.wire.FarmStatus;
import io.renderfarm.api.wire.Protocol;
import io.renderfarm.api.wire.WorkerInfo;
import io.renderfarm.api.wire.WorkerStatus;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

class RosterTest {
    private static final WorkerStatus IDLE =
            new WorkerStatus(false, List.of(), 0, 0, 0, 0, 0, 0, 0, 0, 0, Map.of(), null, null);

    private long now;
    private final Roster roster = new Roster(() -> now);

    private static WorkerInfo worker(String id, int port) {
        return new WorkerInfo(
                id, "a", new Address("localhost", port), 1, new Capabilities(List.of(), List.of(), Set.of()), "dev");
    }

    @Test
    void aSilentWorkerIsLostWhenItsLeaseEndsAndLaterForgotten() {
        roster.heard(worker("1", 1), IDLE);
        now = Protocol.WORKER_LEASE.toMillis() - 1;
        assertThat(roster.workers()).extracting(FarmStatus.Worker::lost).containsExactly(false);
        now++;
        assertThat(roster.workers()).extracting(FarmStatus.Worker::lost).containsExactly(true);
        now = Roster.REMEMBERED.toMillis();
        assertThat(roster.workers()).isEmpty();
    }

    @Test
    void aNameIsHeldOnlyWhileItsWorkerIsHeard() {
        roster.heard(worker("old", 1), IDLE);
        now = Roster.NAME_HELD.toMillis() - 1;
        assertThat(roster.heard(worker("new", 2), IDLE)).isFalse();
        now++;
        assertThat(roster.heard(worker("new", 2), IDLE)).isTrue();
        roster.left("old");
        assertThat(roster.workers()).extracting(worker -> worker.info().id()).containsExactly("new");
    }

    @Test
    void aWorkerRestartedOnItsPortTakesItsNameAtOnce() {
        roster.heard(worker("old", 1), IDLE);
        assertThat(roster.heard(worker("new", 1), IDLE)).isTrue();
    }
}
