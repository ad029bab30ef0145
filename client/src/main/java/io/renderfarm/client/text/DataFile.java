package io.renderfarm.client.text;

import io.renderfarm.api.internal.spi.OnDemand;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Gives the lines of a list or of a scene's data. A workbook becomes CSV, with a line for each of its rows. */
public final class DataFile {
    /** Stands for a line break inside a workbook's cell, so that line numbers stay row numbers. */
    static final char BREAK_IN_CELL = '\u2028';

    private static final byte[] ZIP = {'P', 'K', 3, 4};
    private static final Pattern NEEDS_QUOTES = Pattern.compile("[,;|\t\"]");

    private DataFile() {}

    /**
     * Opens a file.
     *
     * @param encoding that of {@code --encoding}, or null to go by the file
     * @param columns those that are wanted, by which a workbook's sheet is chosen
     */
    public static TextLines open(Path file, @Nullable Charset encoding, Collection<String> columns, TextKind kind)
            throws IOException {
        return isZip(file)
                ? TextLines.of(file.toString(), workbook(file, columns))
                : TextFile.open(file, encoding, kind);
    }

    /** What is read from a pipe is gone, so only a regular file is asked. */
    private static boolean isZip(Path file) throws IOException {
        if (!Files.isRegularFile(file)) {
            return false;
        }
        try (InputStream in = Files.newInputStream(file)) {
            return Arrays.equals(in.readNBytes(ZIP.length), ZIP);
        }
    }

    /** A workbook may start with a cover, so the sheet is the first that has the columns, or else the first. */
    private static String workbook(Path file, Collection<String> columns) throws IOException {
        Workbook workbook = OnDemand.create(Workbook.class, "io.renderfarm.client.text.xlsx.XlsxReader");
        String first = "";
        boolean more = true;
        for (int sheet = 0; more; sheet++) {
            Csv csv = new Csv();
            more = workbook.read(file, sheet, csv::add);
            String text = csv.text();
            List<String> start = TextLines.of(file.toString(), text).peek(Table.MOST_TITLE_LINES);
            if (columns.stream().allMatch(column -> Table.hasColumn(start, Table.key(column)))) {
                return text;
            }
            first = sheet == 0 ? text : first;
        }
        return first;
    }

    /** Makes a line of each of a sheet's rows as it comes. */
    private static final class Csv {
        /** The rows that may be the header. */
        private final List<List<String>> start = new ArrayList<>();

        private final StringBuilder rest = new StringBuilder();
        private int rows;
        private int widest;

        void add(List<String> cells, int number) {
            while (rows < number - 1) {
                add(List.of());
            }
            add(cells);
        }

        private void add(List<String> cells) {
            widest = Math.max(widest, cells.size());
            if (++rows <= Table.MOST_TITLE_LINES) {
                start.add(cells);
            } else {
                rest.append(line(cells)).append('\n');
            }
        }

        /** A note beside the table is in a column without a name, so any line that may be the header gets all columns. */
        String text() {
            return start.stream()
                            .map(cells -> line(cells) + ",".repeat(cells.isEmpty() ? 0 : widest - cells.size()) + "\n")
                            .collect(Collectors.joining())
                    + rest;
        }

        private static String line(List<String> cells) {
            return cells.stream().map(DataFile::quoted).collect(Collectors.joining(","));
        }
    }

    private static String quoted(String cell) {
        String text = cell.replaceAll("\r\n?|\n", String.valueOf(BREAK_IN_CELL));
        return NEEDS_QUOTES.matcher(text).find() ? '"' + text.replace("\"", "\"\"") + '"' : text;
    }
}
