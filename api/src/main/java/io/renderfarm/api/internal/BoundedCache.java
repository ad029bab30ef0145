package io.renderfarm.api.internal;

import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** A thread-safe cache that holds values up to a total weight, and drops the least recently used first. */
public final class BoundedCache<K, V> {
    /** Makes a value that is not in the cache. It must not ask the cache for the same key. */
    public interface Maker<V, E extends Exception> {
        V make() throws E, InterruptedException;
    }

    private final long capacity;
    private final ToLongFunction<V> weigher;
    private final Consumer<V> onDrop;
    private final Map<K, V> values = new LinkedHashMap<>(16, 0.75f, true);
    private final Set<K> inTheMaking = new HashSet<>();
    private long weight;

    /** Holds up to this many values. */
    public BoundedCache(int count) {
        this(count, value -> 1, value -> {});
    }

    /** {@code onDrop} is given each value that leaves, under the cache's lock. */
    public BoundedCache(long capacity, ToLongFunction<V> weigher, Consumer<V> onDrop) {
        this.capacity = capacity;
        this.weigher = weigher;
        this.onDrop = onDrop;
    }

    public synchronized @Nullable V get(K key) {
        return values.get(key);
    }

    /** Threads that want the same missing value at once wait for the first of them to make it. */
    public <E extends Exception> V get(K key, Maker<V, E> maker) throws E, InterruptedException {
        synchronized (this) {
            while (inTheMaking.contains(key)) {
                wait();
            }
            V known = values.get(key);
            if (known != null) {
                return known;
            }
            inTheMaking.add(key);
        }
        try {
            V made = maker.make();
            put(key, made);
            return made;
        } finally {
            synchronized (this) {
                inTheMaking.remove(key);
                notifyAll();
            }
        }
    }

    /** A value that outweighs the whole cache is not kept, and pushes nothing out. */
    public synchronized void put(K key, V value) {
        if (weigher.applyAsLong(value) > capacity) {
            return;
        }
        weight += weigher.applyAsLong(value);
        V replaced = values.put(key, value);
        if (replaced != null) {
            drop(replaced);
        }
        for (Iterator<V> eldest = values.values().iterator(); weight > capacity; eldest.remove()) {
            drop(eldest.next());
        }
    }

    private void drop(V value) {
        weight -= weigher.applyAsLong(value);
        onDrop.accept(value);
    }
}
