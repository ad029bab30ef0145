package io.renderfarm.client.job.plan;

import io.renderfarm.client.job.journal.Entry;
import io.renderfarm.client.packed.PackedTexts;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Which of a shard's outputs need not be written, by their numbers, and under which names they stand. */
final class EarlierOutputs {
    private final JobNumbering numbering;
    private final OutputNames names;
    private final BitSet upToDate = new BitSet();

    /** Those that need no measuring for a manifest. */
    private final BitSet described = new BitSet();

    /** The names that are not the expected ones, as when they hold a width. */
    private final List<String> otherNames = new PackedTexts();

    /** For each output, one more than its index among those, or 0. It is empty until there is one. */
    private int[] otherNameIndexes = {};

    EarlierOutputs(JobNumbering numbering, OutputNames names) {
        this.numbering = numbering;
        this.names = names;
    }

    /** Notes the line that shows an output to be up to date. */
    void add(Item item, int output, Entry entry) {
        int number = numbering.outputNumber(item.number(), output);
        boolean expected = entry.name().equals(item.outputs().get(output).expectedName());
        if (!expected && otherNameIndexes.length == 0) {
            otherNameIndexes = new int[numbering.allOutputs()];
        }
        if (!expected) {
            otherNames.add(entry.name());
        }
        if (otherNameIndexes.length > 0) {
            otherNameIndexes[number] = expected ? 0 : otherNames.size();
        }
        names.keep(entry.name(), number);
        upToDate.set(number);
        if (JournalLines.describes(entry, output)) {
            described.set(number);
        }
    }

    /** Notes that someone else's file stays in an output's place. It gets no line in the journal. */
    void leaveToAnother(Item item, int output) {
        upToDate.set(numbering.outputNumber(item.number(), output));
        described.set(numbering.outputNumber(item.number(), output));
    }

    /** Null unless the output with this number is up to date. */
    @Nullable
    String nameOf(int outputNumber, String expected) {
        if (!upToDate.get(outputNumber)) {
            return null;
        }
        int index = otherNameIndexes.length == 0 ? 0 : otherNameIndexes[outputNumber];
        return index == 0 ? expected : otherNames.get(index - 1);
    }

    boolean hasOutput(int outputNumber) {
        return upToDate.get(outputNumber);
    }

    boolean isUpToDate(int source) {
        return hasAll(upToDate, source);
    }

    boolean isDescribed(int source) {
        return hasAll(described, source);
    }

    boolean isDescribed(int source, int output) {
        return described.get(numbering.outputNumber(source, output));
    }

    private boolean hasAll(BitSet outputs, int source) {
        for (int output = 0; output < numbering.outputs(source); output++) {
            if (!outputs.get(numbering.outputNumber(source, output))) {
                return false;
            }
        }
        return true;
    }
}
