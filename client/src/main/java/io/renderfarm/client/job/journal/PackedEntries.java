package io.renderfarm.client.job.journal;

import static java.util.Objects.requireNonNull;

import io.renderfarm.client.packed.PackedTexts;
import java.util.AbstractList;

/** Lines of a journal, of which there may be millions. Each {@link #get} makes an entry anew. */
public final class PackedEntries extends AbstractList<Entry> {
    private final PackedTexts lines = new PackedTexts();

    @Override
    public boolean add(Entry entry) {
        return lines.add(entry.toLine());
    }

    @Override
    public Entry get(int index) {
        String line = lines.get(index);
        return requireNonNull(Entry.parse(line.substring(0, line.length() - 1)));
    }

    @Override
    public int size() {
        return lines.size();
    }
}
