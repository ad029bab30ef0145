package io.renderfarm.client.packed;

/**
 * A map from fingerprints to numbers of 0 or more, or a set of fingerprints. An entry takes 15 bytes if their number is
 * known beforehand, and otherwise up to 23.
 */
public final class LongMap {
    public static final int ABSENT = -1;

    private long[] keys;

    /** One more than the value, so that 0 marks a free place. */
    private int[] values;

    private int size;

    public LongMap() {
        this(0);
    }

    /** With room for so many entries, so that it need not grow. */
    public LongMap(long expected) {
        int places = placesFor(expected);
        keys = new long[places];
        values = new int[places];
    }

    /** A fifth of the places stay free. An array that cannot be had ends in OutOfMemoryError. */
    private static int placesFor(long entries) {
        return (int) Math.min(Integer.MAX_VALUE, entries + entries / 4 + 16);
    }

    public int get(long key) {
        return values[place(key)] - 1;
    }

    public boolean isEmpty() {
        return size == 0;
    }

    public boolean contains(long key) {
        return get(key) != ABSENT;
    }

    /** Adds a key as a set does, and returns whether it is new. */
    public boolean add(long key) {
        return putIfAbsent(key, 0) == ABSENT;
    }

    /** Adds a value unless the key has one, and returns what the key had. */
    public int putIfAbsent(long key, int value) {
        int place = place(key);
        if (values[place] != 0) {
            return values[place] - 1;
        }
        keys[place] = key;
        values[place] = value + 1;
        if (++size > keys.length / 5 * 4) {
            grow();
        }
        return ABSENT;
    }

    /** Fingerprints are evenly spread already, so their low half, scaled to the table, serves as the hash. */
    private int place(long key) {
        int place = (int) (((key & 0xffffffffL) * keys.length) >>> Integer.SIZE);
        while (values[place] != 0 && keys[place] != key) {
            place = place + 1 == keys.length ? 0 : place + 1;
        }
        return place;
    }

    private void grow() {
        long[] oldKeys = keys;
        int[] oldValues = values;
        int places = placesFor(size * 3L / 2);
        int[] newValues = new int[places];
        keys = new long[places];
        values = newValues;
        for (int i = 0; i < oldKeys.length; i++) {
            if (oldValues[i] != 0) {
                int place = place(oldKeys[i]);
                keys[place] = oldKeys[i];
                values[place] = oldValues[i];
            }
        }
    }
}
