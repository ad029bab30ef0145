package io.renderfarm.client.job.journal;

import io.renderfarm.client.packed.Fingerprint;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One of the parts that a job is split into, counted from 0. */
public record Shard(int index, int count) {
    public static final Shard WHOLE = new Shard(0, 1);

    /**
     * Reads {@code I/N}.
     *
     * @throws IllegalArgumentException if it is not that, or I is not below N
     */
    public static Shard parse(String text) {
        Matcher parts = Pattern.compile("(\\d{1,9})/(\\d{1,9})").matcher(text.strip());
        if (parts.matches()) {
            Shard shard = new Shard(Integer.parseInt(parts.group(1)), Integer.parseInt(parts.group(2)));
            if (shard.index < shard.count) {
                return shard;
            }
        }
        throw new IllegalArgumentException("'" + text + "' is not I/N with I counted from 0, as in 0/4 to 3/4");
    }

    /** Decided by the name alone, so a source keeps its shard on every machine, and when others come and go. */
    public boolean holds(String sourceName) {
        return count == 1 || Long.remainderUnsigned(Fingerprint.of(sourceName), count) == index;
    }

    /** What sets this shard's files apart from the others': {@code -2-of-4}, or nothing for a whole job. */
    public String suffix() {
        return count == 1 ? "" : "-" + index + "-of-" + count;
    }
}
