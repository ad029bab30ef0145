package io.renderfarm.client.job;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** An item of this shard, and which of its outputs are up to date. */
public final class Work {
    private final int number;
    private final Item item;
    private final long[] fingerprints;
    private @Nullable String @Nullable [] existing;

    Work(int number, Item item, long[] fingerprints) {
        this.number = number;
        this.item = item;
        this.fingerprints = fingerprints;
    }

    int number() {
        return number;
    }

    public Item item() {
        return item;
    }

    /** Of everything that decides one of the item's outputs. */
    public long fingerprint(int output) {
        return fingerprints[output];
    }

    /** The name under OUT of an output that is up to date, or null. */
    public @Nullable String existing(int output) {
        return existing == null ? null : existing[output];
    }

    void setExisting(int output, String name) {
        if (existing == null) {
            existing = new String[fingerprints.length];
        }
        existing[output] = name;
    }

    public boolean isUpToDate() {
        return existing != null && !Arrays.asList(existing).contains(null);
    }
}
