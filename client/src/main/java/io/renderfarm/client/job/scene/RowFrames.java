package io.renderfarm.client.job.scene;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;

/** The frames of some rows, one row after another. Every row has as many, and none is made until it is asked for. */
public final class RowFrames extends AbstractList<RowFrame> {
    private final List<List<RowFrame>> rows = new ArrayList<>();

    public RowFrames addRow(List<RowFrame> row) {
        rows.add(row);
        return this;
    }

    public List<List<RowFrame>> rows() {
        return rows;
    }

    @Override
    public RowFrame get(int index) {
        int each = rows.get(0).size();
        return rows.get(index / each).get(index % each);
    }

    @Override
    public int size() {
        return rows.isEmpty() ? 0 : rows.size() * rows.get(0).size();
    }
}
