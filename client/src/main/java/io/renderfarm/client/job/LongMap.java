package io.renderfarm.client.job;

/** A map from fingerprints to numbers, at a quarter of a HashMap's memory: a job has an entry for every output. */
final class LongMap {
    static final long ABSENT = -1;

    private long[] keys = new long[16];

    /** One more than the value, so that 0 marks a free place. */
    private long[] values = new long[16];

    private int size;

    long get(long key) {
        return values[place(key)] - 1;
    }

    /** Adds a value of 0 or more unless the key has one, and returns what the key had. */
    long putIfAbsent(long key, long value) {
        int place = place(key);
        if (values[place] != 0) {
            return values[place] - 1;
        }
        keys[place] = key;
        values[place] = value + 1;
        if (++size > keys.length / 4 * 3) {
            grow();
        }
        return ABSENT;
    }

    /** Fingerprints are evenly spread already, so their low bits serve as the hash. */
    private int place(long key) {
        int mask = keys.length - 1;
        int place = (int) key & mask;
        while (values[place] != 0 && keys[place] != key) {
            place = (place + 1) & mask;
        }
        return place;
    }

    private void grow() {
        long[] oldKeys = keys;
        long[] oldValues = values;
        keys = new long[oldKeys.length * 2];
        values = new long[oldKeys.length * 2];
        for (int i = 0; i < oldKeys.length; i++) {
            if (oldValues[i] != 0) {
                int place = place(oldKeys[i]);
                keys[place] = oldKeys[i];
                values[place] = oldValues[i];
            }
        }
    }
}
