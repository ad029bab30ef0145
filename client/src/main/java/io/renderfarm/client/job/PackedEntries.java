package io.renderfarm.client.job;

import io.renderfarm.api.wire.Look;
import io.renderfarm.client.job.journal.Details;
import io.renderfarm.client.job.journal.Entry;
import io.renderfarm.client.job.packed.PackedRows;
import java.util.AbstractList;

/** Lines of a journal, of which there may be millions. Each {@link #get} makes an entry anew. */
final class PackedEntries extends AbstractList<Entry> {
    private static final Look NO_LOOK = new Look(0, 0, 0, "");

    private final PackedRows rows = new PackedRows(13, 2);

    @Override
    public boolean add(Entry entry) {
        Details details = entry.details();
        Long content = details.content();
        Look look = details.look() == null ? NO_LOOK : details.look();
        long[] numbers = {
            entry.fingerprint(),
            entry.size(),
            entry.modified(),
            details.input(),
            details.source(),
            details.width(),
            details.height(),
            content == null ? 0 : 1,
            content == null ? 0 : content,
            details.look() == null ? 0 : 1,
            look.sourceWidth(),
            look.sourceHeight(),
            look.colour()
        };
        rows.add(numbers, entry.name(), look.thumbhash());
        return true;
    }

    @Override
    public Entry get(int index) {
        PackedRows.Row row = rows.get(index);
        long[] numbers = row.numbers();
        Long content = numbers[7] == 0 ? null : numbers[8];
        Look look = numbers[9] == 0
                ? null
                : new Look((int) numbers[10], (int) numbers[11], (int) numbers[12], row.texts()[1]);
        Details details = new Details(numbers[3], numbers[4], (int) numbers[5], (int) numbers[6], content, look);
        return new Entry(numbers[0], numbers[1], numbers[2], row.texts()[0], details);
    }

    @Override
    public int size() {
        return rows.size();
    }
}
