package io.renderfarm.client.farm;

import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A thread-safe cache of the most recently used entries. */
final class Recent<K, V> {
    private static final int ENTRIES = 4_096;

    private final Map<K, V> entries = new LinkedHashMap<>(16, 0.75f, true);

    synchronized @Nullable V get(K key) {
        return entries.get(key);
    }

    synchronized void put(K key, V value) {
        entries.put(key, value);
        if (entries.size() > ENTRIES) {
            entries.remove(entries.keySet().iterator().next());
        }
    }
}
