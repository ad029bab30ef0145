package io.renderfarm.client.store.bucket;

import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.client.store.StoreException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ObjectStatesTest {
    private static List<BucketKey> fill(MemoryObjects store, int count) {
        List<BucketKey> keys = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            keys.add(BucketKey.parse("s3://b/users/" + i + "/avatar.jpg"));
            store.put(keys.get(i), new byte[1 + i % 7], "");
        }
        Collections.shuffle(keys, new Random(1));
        return keys;
    }

    @Test
    void aLongListInAnyOrderCostsAFewRequestsAPage() throws StoreException {
        MemoryObjects store = new MemoryObjects();
        ObjectStates states = new ObjectStates(store);
        for (BucketKey key : fill(store, 20_000)) {
            assertThat(states.of(key)).contains(ObjectStates.of(store.objects.get(key.key())));
        }
        assertThat(states.of(BucketKey.parse("s3://b/users/x.jpg"))).isEmpty();
        assertThat(store.listings).isLessThanOrEqualTo(5 * 20);
    }

    @Test
    void aShortListDoesNotReadAHugeFolder() throws StoreException {
        MemoryObjects store = new MemoryObjects();
        ObjectStates states = new ObjectStates(store);
        for (BucketKey key : fill(store, 20_000).subList(0, 8)) {
            assertThat(states.of(key))
                    .hasValueSatisfying(state -> assertThat(state.size()).isPositive());
        }
        assertThat(store.listings).isLessThanOrEqualTo(10);
    }

    @Test
    void anObjectOutsideTheFolderThatWasReadIsStillFound() throws StoreException {
        MemoryObjects store = new MemoryObjects();
        BucketKey other = BucketKey.parse("s3://b//other/a.jpg");
        store.put(other, new byte[1], "");
        ObjectStates states = new ObjectStates(store);
        for (BucketKey key : fill(store, 10)) {
            states.of(key);
        }
        assertThat(states.of(other))
                .hasValueSatisfying(state -> assertThat(state.size()).isPositive());
    }

    @Test
    void credentialsThatMayNotListStillFindEachObject() throws StoreException {
        MemoryObjects store = new MemoryObjects() {
            @Override
            public Listing list(BucketKey start, boolean shallow, int most, String next) throws StoreException {
                throw BucketRefusals.answered(403, "AccessDenied", null);
            }
        };
        ObjectStates states = new ObjectStates(store);
        for (BucketKey key : fill(store, 10)) {
            assertThat(states.of(key))
                    .hasValueSatisfying(state -> assertThat(state.size()).isPositive());
        }
    }

    @Test
    void anObjectThatGotItsOldContentBackHasAnotherState() {
        Instant then = Instant.parse("2020-01-01T00:00:00Z");
        assertThat(ObjectStates.of(new ObjectStore.Listed("a", 5, "e", then)))
                .isEqualTo(ObjectStates.of(new ObjectStore.Listed("a", 5, "e", then.plusMillis(400))))
                .isNotEqualTo(ObjectStates.of(new ObjectStore.Listed("a", 5, "e", then.plusSeconds(9))))
                .isNotEqualTo(ObjectStates.of(new ObjectStore.Listed("a", 5, "f", then)));
    }
}
