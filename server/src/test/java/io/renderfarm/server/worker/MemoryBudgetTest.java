package io.renderfarm.server.worker;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.renderfarm.api.internal.Threads;
import io.renderfarm.api.wire.RenderException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class MemoryBudgetTest {
    private static final long GB = 1_000_000_000;

    private final MemoryBudget budget = new MemoryBudget(2 * GB, () -> 10 * GB);
    private final List<String> admitted = new CopyOnWriteArrayList<>();

    /** Asks on another thread, and returns once that has its memory or waits for it. */
    private MemoryBudget.Grant ask(String name, long heap, long outside) {
        MemoryBudget.Grant grant = budget.grant();
        Thread thread = Threads.start(name, () -> {
            try {
                grant.take(heap, outside);
                admitted.add(name);
            } catch (RenderException | InterruptedException e) {
                admitted.add(e.toString());
            }
        });
        await().until(() -> !thread.isAlive() || thread.getState() == Thread.State.WAITING);
        return grant;
    }

    @Test
    void hugePicturesWaitTheirTurnAndSmallOnesDoNotOvertake() {
        MemoryBudget.Grant first = ask("first", 0, 6 * GB);
        MemoryBudget.Grant second = ask("second", 0, 10 * GB);
        ask("small", 0, GB);
        assertThat(admitted).containsExactly("first");
        first.close();
        await().untilAsserted(() -> assertThat(admitted).containsExactly("first", "second"));
        second.close();
        await().untilAsserted(() -> assertThat(admitted).endsWith("small"));
    }

    @Test
    void theHeapHasALimitOfItsOwn() {
        MemoryBudget.Grant first = ask("first", 2 * GB, 0);
        ask("second", 1, 0);
        assertThat(admitted).containsExactly("first");
        first.close();
        await().untilAsserted(() -> assertThat(admitted).endsWith("second"));
    }

    @Test
    void whatCanNeverFitIsRefusedWithTheSettingToRaise() {
        assertThatThrownBy(() -> budget.grant().take(3 * GB, 0)).hasMessageContainingAll("3000 MB", "-Xmx");
        assertThatThrownBy(() -> budget.grant().take(0, 11 * GB)).hasMessageContainingAll("11000 MB", "--memory");
    }
}
