package io.renderfarm.server.worker;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class OwnFaultsTest {
    @Test
    void aWorkerShowsThatItIsSetAsideForExactlyThatLong() {
        AtomicLong nanos = new AtomicLong(-5);
        OwnFaults faults = new OwnFaults("w", false, nanos::get);
        faults.setAside("j", 60_000, "its disk is full");

        nanos.addAndGet(TimeUnit.MINUTES.toNanos(1) - 1);
        assertThat(faults.setAside()).isEqualTo("job j: its disk is full");
        nanos.incrementAndGet();
        assertThat(faults.setAside()).isNull();
    }
}
