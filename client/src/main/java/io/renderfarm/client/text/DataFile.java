package io.renderfarm.client.text;

import static java.util.Objects.requireNonNull;

import io.renderfarm.client.text.xlsx.SheetLayout;
import io.renderfarm.client.text.xlsx.Workbook;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Gives the lines of a list or of a scene's data. A workbook becomes CSV, with a line for each of its rows. */
public final class DataFile {
    /** Stands for a line break inside a workbook's cell, so that line numbers stay row numbers. */
    static final char BREAK_IN_CELL = '\u2028';

    private static final byte[] ZIP = {'P', 'K', 3, 4};
    private static final byte[] COMPOUND_FILE = HexFormat.of().parseHex("d0cf11e0a1b11ae1");
    private static final Pattern NEEDS_QUOTES = Pattern.compile("[,;|\t\"]");

    private DataFile() {}

    /** Opens a file. A workbook's sheet is chosen by the {@code columns} that are wanted, unless the user has named one. */
    public static TextLines open(Path file, DataOptions options, Collection<String> columns, TextKind kind)
            throws IOException {
        if (startsWith(file, COMPOUND_FILE)) {
            throw new IOException(
                    file + ": is an old .xls workbook, or has a password; save it as .xlsx with none, or as CSV UTF-8");
        } else if (!startsWith(file, ZIP)) {
            return TextFile.open(file, options.encodingOfText(file.toString()), kind);
        }
        try (Workbook workbook = Workbook.open(file)) {
            return options.sheet() == null
                    ? firstWith(columns, workbook, file)
                    : lines(workbook, named(options.sheet(), workbook, file), file, Optional.empty());
        }
    }

    /** What is read from a pipe is gone, so only a regular file is asked. */
    private static boolean startsWith(Path file, byte[] signature) throws IOException {
        if (!Files.isRegularFile(file)) {
            return false;
        }
        try (InputStream in = Files.newInputStream(file)) {
            return Arrays.equals(in.readNBytes(signature.length), signature);
        }
    }

    private static Workbook.Tab named(String name, Workbook workbook, Path file) throws IOException {
        List<String> names = workbook.tabs().stream().map(Workbook.Tab::name).toList();
        return workbook.tabs().stream()
                .filter(tab -> tab.name().equals(name))
                .findFirst()
                .or(() -> workbook.tabs().stream()
                        .filter(tab -> Table.key(tab.name()).equals(Table.key(name)))
                        .findFirst())
                .orElseThrow(() -> new IOException(
                        file + ": has no sheet '" + name + "'; it has " + Excerpt.ofValue(String.join(", ", names))));
    }

    /** A workbook may start with a cover, so the sheet is the first that has the columns, or else the first. */
    private static TextLines firstWith(Collection<String> columns, Workbook workbook, Path file) throws IOException {
        List<Workbook.Tab> visible =
                workbook.tabs().stream().filter(Workbook.Tab::visible).toList();
        TextLines first = null;
        for (Workbook.Tab tab : visible) {
            Optional<String> choice = Optional.of("the sheet '" + tab.name() + "' was read, of " + visible.size()
                            + "; --sheet chooses another")
                    .filter(words -> visible.size() > 1);
            TextLines lines = lines(workbook, tab, file, choice);
            List<String> start = lines.peek(Table.MOST_TITLE_LINES);
            if (columns.stream().allMatch(column -> Table.hasColumn(start, Table.key(column)))) {
                return lines;
            }
            first = first == null ? lines : first;
        }
        return requireNonNull(first);
    }

    private static TextLines lines(Workbook workbook, Workbook.Tab tab, Path file, Optional<String> choice)
            throws IOException {
        Csv csv = new Csv();
        SheetLayout layout = workbook.read(tab, csv::add);
        return TextLines.of(file.toString(), csv.text(), new ChosenSheet(layout, choice));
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
        String text = cell.replace("\r\n", "\n").replace('\r', '\n').replace('\n', BREAK_IN_CELL);
        return NEEDS_QUOTES.matcher(text).find() ? '"' + text.replace("\"", "\"\"") + '"' : text;
    }
}
