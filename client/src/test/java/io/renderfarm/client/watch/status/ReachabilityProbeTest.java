package io.renderfarm.client.watch.status;

import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.api.wire.Address;
import org.junit.jupiter.api.Test;

class ReachabilityProbeTest {
    @Test
    void aWorkerOnLoopbackOfAnotherMachineIsToldToBindAndAnyOtherToAdvertise() {
        Address hub = new Address("hub", 1099);

        assertThat(ReachabilityProbe.advice(new Address("127.0.1.1", 4000), hub))
                .contains("--bind");
        assertThat(ReachabilityProbe.advice(new Address("172.17.0.2", 4000), hub))
                .contains("--advertise", "firewall");
    }
}
