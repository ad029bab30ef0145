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
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Gives the text of a list or of a scene's data. A workbook becomes CSV, with a line for each of its rows. */
public final class DataFile {
    /** Stands for a line break inside a workbook's cell, so that line numbers stay row numbers. */
    static final char BREAK_IN_CELL = '\u2028';

    private static final byte[] ZIP = {'P', 'K', 3, 4};
    private static final Pattern NEEDS_QUOTES = Pattern.compile("[,;|\t\"]");

    private DataFile() {}

    /**
     * Reads a file.
     *
     * @param encoding that of {@code --encoding}, or null to go by the file
     * @param columns those that are wanted, by which a workbook's sheet is chosen
     */
    public static String read(Path file, @Nullable Charset encoding, Collection<String> columns) throws IOException {
        if (Files.isDirectory(file)) {
            throw new IOException(file + ": is a folder, not a text file");
        }
        return isZip(file) ? workbook(file, columns) : decode(file.toString(), Files.readAllBytes(file), encoding);
    }

    /** Decodes text that {@code label} names in messages. */
    public static String decode(String label, byte[] bytes, @Nullable Charset encoding) throws IOException {
        return TextFile.decode(label, bytes, encoding, "name its encoding with --encoding, or save the file as UTF-8");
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
            List<List<String>> rows = new ArrayList<>();
            more = workbook.read(file, sheet, (cells, number) -> {
                rows.addAll(Collections.nCopies(Math.max(0, number - 1 - rows.size()), List.of()));
                rows.add(cells);
            });
            String text = csv(rows);
            if (columns.stream().allMatch(column -> Table.hasColumn(text, Table.key(column)))) {
                return text;
            }
            first = sheet == 0 ? text : first;
        }
        return first;
    }

    private static String csv(List<List<String>> rows) {
        int widest = rows.stream().mapToInt(List::size).max().orElse(0);
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < rows.size(); i++) {
            List<String> cells = rows.get(i);
            // A note beside the table is in a column without a name, so any line that may be the header gets all
            // columns.
            int lacking = i < Table.MOST_TITLE_LINES && !cells.isEmpty() ? widest - cells.size() : 0;
            text.append(cells.stream().map(DataFile::quoted).collect(Collectors.joining(",")))
                    .append(",".repeat(lacking))
                    .append('\n');
        }
        return text.toString();
    }

    private static String quoted(String cell) {
        String text = cell.replaceAll("\r\n?|\n", String.valueOf(BREAK_IN_CELL));
        return NEEDS_QUOTES.matcher(text).find() ? '"' + text.replace("\"", "\"\"") + '"' : text;
    }
}
