package io.renderfarm.server.worker.storage;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class HeldBytesTest {
    private final HeldBytes room = new HeldBytes(100);

    /** On an interrupted thread, a call that would wait throws instead. */
    private static boolean gets(HeldBytes.Share share, long bytes) {
        Thread.currentThread().interrupt();
        try {
            share.hold(bytes);
            return Thread.interrupted();
        } catch (InterruptedException waits) {
            return false;
        }
    }

    @Test
    void aHostHasHalfTheRoomAndGetsItBackWhenASlotTakesAFile() throws InterruptedException {
        HeldBytes.Share first = room.open("a");
        HeldBytes.Share second = room.open("a");
        HeldBytes.Share other = room.open("b");
        HeldBytes.Share third = room.open("c");
        assertThat(gets(first, 30)).isTrue();
        assertThat(gets(second, 21)).isFalse();
        assertThat(gets(second, 20)).isTrue();
        assertThat(gets(other, 5_000)).as("the oldest of its host").isTrue();
        assertThat(gets(third, 1)).isFalse();
        first.close();
        assertThat(gets(third, 30)).isTrue();
    }

    @Test
    void aReplyDoesNotWaitForAnOlderDownloadThatMayNeedItsConnection() throws InterruptedException {
        HeldBytes.Share older = room.open("a");
        HeldBytes.Share younger = room.open("a");
        assertThat(gets(older, 40)).isTrue();
        assertThat(gets(younger, 40)).isFalse();
        older.broken();
        assertThat(gets(younger, 40)).isTrue();
    }
}
