package io.renderfarm.client.farm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.renderfarm.api.wire.NoSessionException;
import io.renderfarm.api.wire.Protocol;
import java.rmi.RemoteException;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class ChannelTest {
    private final FakeWorker worker = new FakeWorker();
    private final Channel channel = worker.channel;

    ChannelTest() throws RemoteException {}

    private String failUntil(Duration time, Exception failure) throws Exception {
        return channel.call((remote, session) -> {
            if (worker.nanos() >= time.toNanos()) {
                return "answer";
            }
            if (failure instanceof NoSessionException gone) {
                throw gone;
            }
            throw (RemoteException) failure;
        });
    }

    @Test
    void aFailingCallIsRepeatedForAsLongAsTheLease() throws Exception {
        assertThat(failUntil(Protocol.WORKER_LEASE, new RemoteException("reset")))
                .isEqualTo("answer");
        assertThat(channel.closed()).isNotDone();
    }

    @Test
    void pastTheLeaseTheWorkerIsLostWithTheReason() {
        assertThatThrownBy(() -> failUntil(Protocol.WORKER_LEASE.plusSeconds(1), new RemoteException("reset")))
                .isInstanceOf(Channel.LostException.class)
                .hasMessage("calls to it keep failing: reset");
    }

    @Test
    void aClosedPortIsNotTriedAgain() {
        assertThatThrownBy(() ->
                        failUntil(Duration.ofSeconds(1), new RemoteException("", new java.net.ConnectException())))
                .hasMessage("its port does not answer");
        assertThat(worker.nanos()).isZero();
    }

    @Test
    void aSessionThatTheWorkerDroppedFailsEveryLaterCall() {
        assertThatThrownBy(() -> failUntil(Duration.ofSeconds(1), new NoSessionException("s")))
                .hasMessage("it had given this job up");
        assertThatThrownBy(() -> channel.call((remote, session) -> "answer")).hasMessage("it had given this job up");
    }

    @Test
    void silenceCountsFromTheLastAnswer() throws Exception {
        failUntil(Duration.ofSeconds(5), new RemoteException());
        long end = worker.nanos() + Protocol.WORKER_LEASE.toNanos();
        assertThat(channel.silent(end - 1)).isFalse();
        assertThat(channel.silent(end)).isTrue();
    }
}
