package io.renderfarm.client.packed;

import java.util.AbstractList;

/** A growing list of texts, of which there may be millions. Any thread may use it. */
public final class PackedTexts extends AbstractList<String> {
    private static final long[] NO_NUMBERS = {};

    private final PackedRows rows = new PackedRows(0, 1);

    @Override
    public boolean add(String text) {
        rows.add(NO_NUMBERS, text);
        return true;
    }

    @Override
    public String get(int index) {
        return rows.get(index).texts()[0];
    }

    @Override
    public int size() {
        return rows.size();
    }
}
