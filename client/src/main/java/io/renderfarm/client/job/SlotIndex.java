package io.renderfarm.client.job;

import io.renderfarm.client.job.packed.LongMap;
import java.util.function.ToLongBiFunction;
import org.jspecify.annotations.Nullable;

/**
 * Finds the {@link Lineup} slot of the output that a journal's line is for, by either of its {@link OutputPrint}s. Each
 * table is made when a line first needs it: a first run needs neither, and a rerun needs the second only from the first
 * line that the first table lacks.
 */
final class SlotIndex {
    private final Lineup lineup;
    private final Iterable<Item> items;
    private final long outputs;
    private @Nullable LongMap inFormat;
    private @Nullable LongMap inAnyFormat;

    /** Takes items with their fingerprints, and at most how many outputs they have. */
    SlotIndex(Lineup lineup, Iterable<Item> items, long outputs) {
        this.lineup = lineup;
        this.items = items;
        this.outputs = outputs;
    }

    boolean contains(long fingerprint) {
        return slotOf(fingerprint) != LongMap.ABSENT;
    }

    int slotOf(long fingerprint) {
        inFormat = inFormat != null
                ? inFormat
                : table((item, output) -> item.print(output).inFormat());
        int slot = inFormat.get(fingerprint);
        if (slot != LongMap.ABSENT) {
            return slot;
        }
        inAnyFormat = inAnyFormat != null
                ? inAnyFormat
                : table((item, output) -> item.print(output).inAnyFormat());
        return inAnyFormat.get(fingerprint);
    }

    private LongMap table(ToLongBiFunction<Item, Integer> fingerprint) {
        LongMap slots = new LongMap(outputs);
        for (Item item : items) {
            for (int output = 0; output < item.outputs.size(); output++) {
                slots.putIfAbsent(fingerprint.applyAsLong(item, output), lineup.slot(item.number, output));
            }
        }
        return slots;
    }
}
