package io.renderfarm.client.packed;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LongMapTest {
    @ParameterizedTest
    @ValueSource(ints = {0, 1_000, 50_000})
    void agreesWithHashMapWhateverSizeWasExpected(int expected) {
        Random random = new Random(expected);
        long[] keys = random.longs(20_000).toArray();
        keys[0] = 0;
        keys[1] = -1;
        keys[2] = 0xffffffffL;
        LongMap map = new LongMap(expected);
        Map<Long, Integer> model = new HashMap<>();
        for (int i = 0; i < 40_000; i++) {
            long key = keys[i < 3 ? i : random.nextInt(keys.length)];
            Integer had = model.putIfAbsent(key, i);
            assertThat(map.putIfAbsent(key, i)).isEqualTo(had == null ? LongMap.ABSENT : had);
        }
        for (long key : keys) {
            assertThat(map.get(key)).isEqualTo(model.getOrDefault(key, LongMap.ABSENT));
        }
    }
}
