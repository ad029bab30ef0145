package io.renderfarm.client.text.xlsx;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** What a sheet says beyond its cells' texts: which are faulty or merged, and which rows are hidden or hold totals. */
public final class SheetLayout {
    /** The rows that have each fault, by column. A column of a million formulas then takes a million bits. */
    private final Map<Integer, Map<String, BitSet>> faults = new HashMap<>();

    private final BitSet hidden = new BitSet();
    private final BitSet hiddenAndTaken = new BitSet();
    private final Map<Integer, List<CellRange>> totals = new TreeMap<>();
    private final Map<Integer, List<CellRange>> mergedByFirstRow = new HashMap<>();

    /** The merged cells that reach down to the row that was last taken, each with its text. */
    private final Map<CellRange, String> covering = new HashMap<>();

    void addFault(int row, int column, String fault) {
        faults.computeIfAbsent(column, first -> new HashMap<>())
                .computeIfAbsent(fault, first -> new BitSet())
                .set(row);
    }

    void addHidden(int row) {
        hidden.set(row);
    }

    void addTotals(CellRange cells) {
        totals.computeIfAbsent(cells.firstRow(), first -> new ArrayList<>()).add(cells);
    }

    void addMerged(CellRange cells) {
        mergedByFirstRow
                .computeIfAbsent(cells.firstRow(), first -> new ArrayList<>())
                .add(cells);
    }

    boolean isInTotals(int row, int column) {
        return !totals.isEmpty()
                && totals.getOrDefault(row, List.of()).stream()
                        .anyMatch(cells -> column >= cells.firstColumn() && column <= cells.lastColumn());
    }

    /** Why a cell's text must not be used, if that is so. Columns count from 0. */
    public Optional<String> fault(int row, int column) {
        for (Map.Entry<String, BitSet> fault :
                faults.getOrDefault(column, Map.of()).entrySet()) {
            if (fault.getValue().get(row)) {
                return Optional.of("cell " + CellRange.address(row, column) + " " + fault.getKey());
            }
        }
        return Optional.empty();
    }

    /**
     * Takes a row as data, and gives the text and any fault of a merged cell to all that it covers in the first so many
     * columns. Rows must be taken from the top down, so a merged title or header covers nothing.
     */
    public List<String> take(int row, List<String> cells, int columns) {
        hiddenAndTaken.set(row, hidden.get(row));
        covering.keySet().removeIf(range -> range.lastRow() < row);
        for (CellRange range : mergedByFirstRow.getOrDefault(row, List.of())) {
            if (range.firstColumn() >= 0 && range.firstColumn() < columns) {
                covering.put(range, range.firstColumn() < cells.size() ? cells.get(range.firstColumn()) : "");
            }
        }
        if (covering.isEmpty()) {
            return cells;
        }
        List<String> filled = new ArrayList<>(cells);
        filled.addAll(Collections.nCopies(Math.max(0, columns - cells.size()), ""));
        covering.forEach((range, text) -> {
            boolean faulty = fault(range.firstRow(), range.firstColumn()).isPresent();
            for (int column = range.firstColumn(); column <= Math.min(columns - 1, range.lastColumn()); column++) {
                filled.set(column, filled.get(column).isEmpty() ? text : filled.get(column));
                if (faulty && fault(row, column).isEmpty()) {
                    addFault(row, column, "is merged with a faulty cell");
                }
            }
        });
        return filled;
    }

    /** Those that have been taken although the spreadsheet hides them. */
    public int[] hiddenRows() {
        return hiddenAndTaken.stream().toArray();
    }

    /** Those that a table marks as its totals, and that were left out. */
    public int[] totalsRows() {
        return totals.keySet().stream().mapToInt(Integer::intValue).toArray();
    }
}
