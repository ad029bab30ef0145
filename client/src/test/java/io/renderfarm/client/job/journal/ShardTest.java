package io.renderfarm.client.job.journal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.renderfarm.client.packed.Fingerprint;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ShardTest {
    /** The values are from a Python rendering of FNV-1a and SplitMix64. Old journals and running shards rely on them. */
    @Test
    void fingerprintsNeverChange() {
        assertThat(Fingerprint.of("trip/é.jpg")).isEqualTo(0x1a0ed113fe6b99a7L);
        assertThat(Fingerprint.of(7, 9)).isEqualTo(0xe9dce8eb8f1ed0cbL);
    }

    @Test
    void everyNameIsInExactlyOneShardAndShardsAreEven() {
        int[] sizes = new int[8];
        for (int i = 0; i < 8000; i++) {
            String name = "frame-" + i * 8 + ".png";
            int[] holders = IntStream.range(0, 8)
                    .filter(index -> new Shard(index, 8).holds(name))
                    .toArray();
            assertThat(holders).hasSize(1);
            sizes[holders[0]]++;
        }
        assertThat(IntStream.of(sizes)).allMatch(size -> size > 880 && size < 1120);
    }

    @ParameterizedTest
    @ValueSource(strings = {"4/4", "0/0", "-1/4", "1", "a/b", "1/99999999999"})
    void refusesWhatIsNoShard(String text) {
        assertThatThrownBy(() -> Shard.parse(text)).hasMessageContaining("counted from 0");
    }
}
