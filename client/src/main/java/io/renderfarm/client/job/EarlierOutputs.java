package io.renderfarm.client.job;

import io.renderfarm.client.job.journal.Entry;
import io.renderfarm.client.job.journal.Journal;
import io.renderfarm.client.job.packed.LongMap;
import io.renderfarm.client.job.packed.PackedRows;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Which of a shard's outputs the journals show to be up to date, by their {@link Lineup} slots. */
final class EarlierOutputs {
    private static final long[] NO_NUMBERS = {};

    private final Lineup lineup;
    private final OutputNames names;
    private final IntFunction<Item> items;
    private final BitSet upToDate = new BitSet();

    /** Those of which a journal has all that a manifest needs. */
    private final BitSet described = new BitSet();

    /** Those that no journal shows this job to have asked for. */
    private final BitSet unclaimed = new BitSet();

    /** The names that are not the expected ones, as when they hold a width. */
    private final PackedRows otherNames = new PackedRows(0, 1);

    /** For each slot, one more than its row among those, or 0. It is empty until there is one. */
    private int[] otherNameRows = {};

    /** Only for as long as journals are being read. */
    private @Nullable SlotIndex wanted;

    /** {@code items} makes the item with a number, which has its fingerprints. */
    EarlierOutputs(Lineup lineup, OutputNames names, IntFunction<Item> items) {
        this.lineup = lineup;
        this.names = names;
        this.items = items;
    }

    /** Looks for the outputs of these items. The lines for anything else go to {@code others}. */
    void find(Journal journal, PlannedItems sought, Consumer<Entry> others, Preparation progress) throws IOException {
        long outputs = 0;
        for (int i = 0; i < sought.size(); i++) {
            outputs += lineup.outputs(sought.number(i));
        }
        wanted = new SlotIndex(lineup, sought, outputs);
        int[] lines = {0};
        journal.replay(
                fingerprint -> {
                    progress.preparing(Preparation.Step.READING_JOURNAL, ++lines[0]);
                    return slotOf(fingerprint) != LongMap.ABSENT;
                },
                this::note,
                others);
        if (unclaimed.isEmpty()) {
            wanted = null;
        }
    }

    private int slotOf(long fingerprint) {
        return wanted == null ? LongMap.ABSENT : wanted.slotOf(fingerprint);
    }

    private void note(Entry entry) {
        int slot = slotOf(entry.fingerprint());
        Item item = items.apply(lineup.numberOf(slot));
        int output = slot - lineup.slot(item.number, 0);
        boolean expected = entry.name().equals(item.expected.get(output));
        if (!expected && otherNameRows.length == 0) {
            otherNameRows = new int[lineup.slots()];
        }
        if (otherNameRows.length > 0) {
            otherNameRows[slot] = expected ? 0 : otherNames.add(NO_NUMBERS, entry.name()) + 1;
        }
        names.keep(entry.name(), slot);
        if (entry.details().input() == item.asker) {
            unclaimed.clear(slot);
        } else if (!upToDate.get(slot)) {
            unclaimed.set(slot);
        }
        upToDate.set(slot);
        if (Manifest.isEnough(entry, output)) {
            described.set(slot);
        }
    }

    /** Tells an item that has just been made which of its outputs are up to date. */
    void fill(Item item) {
        for (int output = 0; output < item.outputs.size(); output++) {
            int slot = lineup.slot(item.number, output);
            if (upToDate.get(slot)) {
                int row = otherNameRows.length == 0 ? 0 : otherNameRows[slot];
                item.setExisting(
                        output,
                        row == 0
                                ? item.expected.get(output)
                                : otherNames.get(row - 1).texts()[0]);
            }
        }
    }

    boolean isUpToDate(int number) {
        return hasAll(upToDate, number);
    }

    boolean isDescribed(int number) {
        return hasAll(described, number);
    }

    boolean isDescribed(int number, int output) {
        return described.get(lineup.slot(number, output));
    }

    private boolean hasAll(BitSet slots, int number) {
        for (int output = 0; output < lineup.outputs(number); output++) {
            if (!slots.get(lineup.slot(number, output))) {
                return false;
            }
        }
        return true;
    }

    boolean anyUnclaimed() {
        return !unclaimed.isEmpty();
    }

    /** Reads the lines of the unclaimed outputs again, and appends each with this job as its asker. */
    void claim(Journal read, Journal append) throws IOException {
        try {
            read.replay(
                    fingerprint -> slotOf(fingerprint) != LongMap.ABSENT && unclaimed.get(slotOf(fingerprint)),
                    entry -> {
                        int slot = slotOf(entry.fingerprint());
                        Item item = lineup.item(lineup.numberOf(slot));
                        unclaimed.clear(slot);
                        try {
                            append.append(
                                    List.of(entry.with(entry.details().askedBy(item.asker, item.recordedSource))));
                        } catch (IOException e) {
                            throw new UncheckedIOException(e);
                        }
                    });
        } catch (UncheckedIOException e) {
            throw e.getCause();
        }
        wanted = null;
    }
}
