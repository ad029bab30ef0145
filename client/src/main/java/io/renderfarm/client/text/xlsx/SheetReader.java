package io.renderfarm.client.text.xlsx;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.ObjIntConsumer;

/** Reads the rows of one sheet, and notes in its layout what they do not show. */
final class SheetReader {
    private static final int MOST_ROWS = 1 << 20;
    private static final int MOST_COLUMNS = 1 << 14;
    private static final long MOST_CHARACTERS = 200_000_000;

    private final Xml xml;
    private final CellValues values;
    private final SheetLayout layout;
    private int row;
    private long characters;

    SheetReader(Xml xml, CellValues values, SheetLayout layout) {
        this.xml = xml;
        this.values = values;
        this.layout = layout;
    }

    void read(ObjIntConsumer<List<String>> rows) throws IOException {
        while (xml.next(0)) {
            if (xml.is("row") && xml.depth() == 3) {
                row = Math.max(row + 1, xml.number("r", 0));
                if (row > MOST_ROWS) {
                    throw WorkbookException.overLimit("a sheet has", MOST_ROWS, "rows");
                } else if (xml.isTrue("hidden")) {
                    layout.addHidden(row);
                }
                rows.accept(cells(), row);
            } else if (xml.is("mergeCell")) {
                layout.addMerged(CellRange.parse(xml.attribute("ref")));
            }
        }
    }

    /** Up to the last that is not empty. */
    private List<String> cells() throws IOException {
        List<String> cells = new ArrayList<>();
        int column = -1;
        for (int own = xml.depth(); xml.next(own); ) {
            if (!xml.is("c")) {
                continue;
            }
            column = Math.max(column + 1, CellRange.column(xml.attribute("r")));
            if (column >= MOST_COLUMNS) {
                throw WorkbookException.overLimit("a row has", MOST_COLUMNS, "columns");
            }
            CellValues.Shown shown = cell();
            if (layout.isInTotals(row, column)) {
                continue;
            } else if (shown.fault() != null) {
                layout.addFault(row, column, shown.fault());
            }
            if (!shown.text().isEmpty()) {
                count(column - cells.size() + shown.text().length() + 1L);
                cells.addAll(Collections.nCopies(column - cells.size(), ""));
                cells.add(shown.text());
            }
        }
        return cells;
    }

    private void count(long more) throws WorkbookException {
        characters += more;
        if (characters > MOST_CHARACTERS) {
            throw WorkbookException.overLimit("a sheet has", MOST_CHARACTERS, "characters");
        }
    }

    private CellValues.Shown cell() throws IOException {
        String type = xml.attribute("t");
        int style = xml.number("s", 0);
        boolean formula = false;
        String value = null;
        for (int own = xml.depth(); xml.next(own); ) {
            if (xml.is("f")) {
                formula = true;
            } else if (xml.is("is")) {
                value = xml.richText();
            } else if (xml.is("v") && value == null) {
                StringBuilder text = new StringBuilder();
                xml.appendText(text);
                value = text.toString();
            }
        }
        return values.show(type, style, value, formula);
    }
}
