package io.renderfarm.client.job.journal;

import io.renderfarm.client.packed.Fingerprint;
import io.renderfarm.client.packed.LongMap;
import io.renderfarm.client.packed.PackedRows;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Sorts out the lines of one journal whose files are known by their content. Such a line stays true when its output is
 * made again with the same bytes, so without this they would pile up.
 */
final class OutdatedLines {
    /** From what a line says to the number of the first that says it. */
    private final LongMap statements = new LongMap();

    private final BitSet repeated = new BitSet();

    /** The lines whose files have another time now: with that time, and with their numbers and the times that they had. */
    private final List<Entry> retimed = new PackedEntries();

    private final PackedRows origins = new PackedRows(2, 0);

    /** From such a file and its asker to a place in {@link #lastWritten}. */
    private final LongMap files = new LongMap();

    /** The time in the last line of each of those. */
    private long[] lastWritten = new long[16];

    /** Takes the lines whose files are intact, in their order, each as it was written and as it would be now. */
    void note(int number, Entry written, Entry now) {
        boolean touched = !now.equals(written);
        int earlier = touched || now.details().content() != null
                ? statements.putIfAbsent(now.statement(), number)
                : statements.isEmpty() ? LongMap.ABSENT : statements.get(now.statement());
        if (earlier != LongMap.ABSENT) {
            repeated.set(earlier);
        }
        if (touched) {
            files.putIfAbsent(fileOf(now), retimed.size());
            retimed.add(now);
            origins.add(new long[] {number, written.modified()});
            lastWritten = retimed.size() > lastWritten.length
                    ? Arrays.copyOf(lastWritten, 2 * lastWritten.length)
                    : lastWritten;
        }
        int place = files.isEmpty() ? LongMap.ABSENT : files.get(fileOf(now));
        if (place != LongMap.ABSENT) {
            lastWritten[place] = written.modified();
        }
    }

    private static long fileOf(Entry entry) {
        return Fingerprint.of(entry.details().asker(), entry.name());
    }

    /** The numbers of the lines that a later one repeats. */
    BitSet repeated() {
        return repeated;
    }

    /** The lines that need their files' new times, as no later line repeats them or tells of a later writing. */
    Iterable<Entry> retimed() {
        return () -> IntStream.range(0, retimed.size())
                .filter(index -> {
                    long[] origin = origins.get(index).numbers();
                    return !repeated.get((int) origin[0])
                            && origin[1] == lastWritten[files.get(fileOf(retimed.get(index)))];
                })
                .mapToObj(retimed::get)
                .iterator();
    }
}
