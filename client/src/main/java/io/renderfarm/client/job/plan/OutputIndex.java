package io.renderfarm.client.job.plan;

import io.renderfarm.client.job.journal.Entry;
import io.renderfarm.client.job.journal.Provenance;
import io.renderfarm.client.packed.LongMap;
import java.util.List;
import java.util.function.ToLongBiFunction;
import org.jspecify.annotations.Nullable;

/**
 * Finds the output that a line of the journal is for: by its recipe, or by its fingerprint if an earlier release wrote
 * it. Each table is made when a line first needs it. A first run needs none, and an unchanged rerun needs one.
 */
final class OutputIndex {
    private final JobNumbering numbering;
    private final Iterable<Item> items;
    private final long outputs;
    private final List<Table> byRecipe = List.of(
            new Table((item, output) -> item.recipes(output).inFormat()),
            new Table((item, output) -> item.recipes(output).inAnyFormat()));
    private final List<Table> byFingerprint = List.of(
            new Table((item, output) -> item.fingerprints(output).inFormat()),
            new Table((item, output) -> item.fingerprints(output).inAnyFormat()));

    /** {@code outputs} is at most how many the items have. */
    OutputIndex(JobNumbering numbering, Iterable<Item> items, long outputs) {
        this.numbering = numbering;
        this.items = items;
        this.outputs = outputs;
    }

    /** The output's number, or {@link LongMap#ABSENT}. */
    int find(Entry entry) {
        Provenance provenance = entry.provenance();
        for (Table table : provenance == null ? byFingerprint : byRecipe) {
            int number = table.get(provenance == null ? entry.fingerprint() : provenance.recipe());
            if (number != LongMap.ABSENT) {
                return number;
            }
        }
        return LongMap.ABSENT;
    }

    private final class Table {
        private final ToLongBiFunction<Item, Integer> key;
        private @Nullable LongMap numbers;

        Table(ToLongBiFunction<Item, Integer> key) {
            this.key = key;
        }

        int get(long wanted) {
            if (numbers == null) {
                numbers = new LongMap(outputs);
                for (Item item : items) {
                    for (int output = 0; output < item.outputs().size(); output++) {
                        numbers.putIfAbsent(
                                key.applyAsLong(item, output), numbering.outputNumber(item.number(), output));
                    }
                }
            }
            return numbers.get(wanted);
        }
    }
}
