package io.renderfarm.client.text.xlsx;

import io.renderfarm.client.text.Workbook;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ObjIntConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;

/** Streams a sheet through fastexcel. A formula gives the result that was saved with it. */
final class XlsxReader implements Workbook {
    private static final int MOST_ROWS = 1 << 20;

    /** A small zip file can unpack to any size. */
    private static final long MOST_CHARACTERS = 200_000_000;

    /** How a workbook writes a character that XML cannot hold. */
    private static final Pattern ESCAPE = Pattern.compile("_x([0-9A-Fa-f]{4})_");

    private final Map<String, CellFormat> formats = new HashMap<>();

    @Override
    public boolean read(Path file, int sheet, ObjIntConsumer<List<String>> rows) throws IOException {
        try (ReadableWorkbook book = new ReadableWorkbook(file.toFile(), new ReadingOptions(true, false))) {
            List<Sheet> visible = book.getSheets()
                    .filter(each -> each.getVisibility() == SheetVisibility.VISIBLE)
                    .toList();
            read(visible.get(sheet), book.isDate1904(), rows);
            return sheet + 1 < visible.size();
        } catch (UnsavedFormulaException e) {
            throw new IOException(file + ": " + e.getMessage(), e);
        } catch (IOException | RuntimeException e) {
            throw new IOException(
                    file + ": is not an .xlsx workbook, or is damaged or too large; save it as CSV UTF-8", e);
        }
    }

    private void read(Sheet sheet, boolean from1904, ObjIntConsumer<List<String>> rows) throws IOException {
        try (Stream<Row> stream = sheet.openStream()) {
            long characters = 0;
            for (Iterator<Row> each = stream.iterator(); each.hasNext(); ) {
                Row row = each.next();
                List<String> cells = cells(row, from1904);
                characters +=
                        cells.stream().mapToLong(cell -> cell.length() + 1).sum();
                if (row.getRowNum() > MOST_ROWS || characters > MOST_CHARACTERS) {
                    throw new IOException("the sheet is too large");
                }
                rows.accept(cells, row.getRowNum());
            }
        }
    }

    private List<String> cells(Row row, boolean from1904) throws UnsavedFormulaException {
        List<String> cells = new ArrayList<>();
        for (Cell cell : row) {
            cells.add(cell == null ? "" : displayed(cell, from1904));
        }
        while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
            cells.remove(cells.size() - 1);
        }
        return cells;
    }

    private String displayed(Cell cell, boolean from1904) throws UnsavedFormulaException {
        Object value = cell.getValue();
        if (value == null && cell.getFormula() != null) {
            throw new UnsavedFormulaException(cell);
        } else if (value == null) {
            return "";
        } else if (value instanceof Boolean truth) {
            return truth ? "TRUE" : "FALSE";
        }
        String code =
                BuiltInFormats.code(Objects.requireNonNullElse(cell.getDataFormatId(), 0), cell.getDataFormatString());
        CellFormat format = formats.computeIfAbsent(code, CellFormat::new);
        return value instanceof BigDecimal number
                ? format.show(number, from1904)
                : format.show(ESCAPE.matcher(value.toString())
                        .replaceAll(escape ->
                                Matcher.quoteReplacement(Character.toString(Integer.parseInt(escape.group(1), 16)))));
    }

    /** Programs that write workbooks leave formulas for the spreadsheet to work out. */
    private static final class UnsavedFormulaException extends IOException {
        UnsavedFormulaException(Cell cell) {
            super("the formula in " + cell.getAddress()
                    + " has no result yet; open the file in a spreadsheet and save it");
        }
    }
}
