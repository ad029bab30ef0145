package io.renderfarm.client.text.xlsx;

/** A rectangle of cells. Rows count from 1, as a spreadsheet shows them, and columns from 0. */
record CellRange(int firstRow, int firstColumn, int lastRow, int lastColumn) {
    private static final int LETTERS = 26;

    /** Reads {@code B2:C4} or {@code B2}. */
    static CellRange parse(String text) {
        String[] corners = text.split(":", 2);
        String last = corners[corners.length - 1];
        return new CellRange(row(corners[0]), column(corners[0]), row(last), column(last));
    }

    private static int row(String address) {
        return Integer.parseInt(address.replaceAll("\\D", ""));
    }

    /** Of an address such as {@code B2}; negative if it has no letter. */
    static int column(String address) {
        int column = 0;
        for (int i = 0; i < Math.min(address.length(), 4) && Character.isLetter(address.charAt(i)); i++) {
            column = column * LETTERS + Character.toUpperCase(address.charAt(i)) - 'A' + 1;
        }
        return column - 1;
    }

    static String address(int row, int column) {
        StringBuilder letters = new StringBuilder();
        for (int rest = column + 1; rest > 0; rest = (rest - 1) / LETTERS) {
            letters.insert(0, (char) ('A' + (rest - 1) % LETTERS));
        }
        return letters.toString() + row;
    }

    CellRange lastRowAlone() {
        return new CellRange(lastRow, firstColumn, lastRow, lastColumn);
    }
}
