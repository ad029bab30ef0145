package io.renderfarm.client.store.bucket;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.api.internal.Ticker;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;

class BucketLeaseTest {
    private static final BucketKey LOCK = BucketKey.parse("s3://web/.renderfarm/lock");

    private final MemoryObjects store = new MemoryObjects();
    private Duration waited = Duration.ZERO;
    private Runnable meanwhile = () -> {};

    private final Ticker ticker = new Ticker() {
        @Override
        public long nanos() {
            return waited.toNanos();
        }

        @Override
        public boolean pause(Duration time) {
            waited = waited.plus(time);
            store.now = store.now.plus(time);
            meanwhile.run();
            return true;
        }
    };

    private void otherJobWrites(String text) {
        store.put(LOCK, text.getBytes(UTF_8), "");
    }

    @Test
    void aFreeLockIsTakenAtOnceAndLeavesNothing() throws IOException {
        store.put(LOCK.with(LOCK.key() + "-0-of-2"), new byte[1], "");
        try (Closeable held = BucketLease.take(store, LOCK, ticker).orElseThrow()) {
            assertThat(store.objects).containsKey(LOCK.key());
        }
        assertThat(waited).isZero();
        assertThat(store.objects).containsOnlyKeys(LOCK.key() + "-0-of-2");
    }

    @Test
    void aHolderThatRenewsKeepsIt() throws IOException {
        otherJobWrites("first");
        meanwhile = () -> otherJobWrites("renewal " + waited.toSeconds() / 14);
        assertThat(BucketLease.take(store, LOCK, ticker)).isEmpty();
    }

    @Test
    void aDeadHoldersLockIsTakenWhenItsTermIsOverByTheServersClock() throws IOException {
        otherJobWrites("last words");
        store.now = store.now.plusSeconds(10);
        BucketLease.take(store, LOCK, ticker).orElseThrow().close();
        assertThat(waited).isBetween(Duration.ofSeconds(5), Duration.ofSeconds(6));
    }

    @Test
    void aServerThatTellsNoTimeCostsOneTerm() throws IOException {
        otherJobWrites("last words");
        store.now = Instant.EPOCH;
        BucketLease.take(store, LOCK, ticker).orElseThrow().close();
        assertThat(waited).isBetween(Duration.ofSeconds(15), Duration.ofSeconds(16));
    }
}
