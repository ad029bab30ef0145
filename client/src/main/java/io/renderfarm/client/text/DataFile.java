package io.renderfarm.client.text;

import io.renderfarm.api.internal.spi.OnDemand;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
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

    /** The encoding is that of {@code --encoding}, or null to go by the file. */
    public static String read(Path file, @Nullable Charset encoding) throws IOException {
        if (Files.isDirectory(file)) {
            throw new IOException(file + ": is a folder, not a text file");
        }
        return isZip(file) ? workbook(file) : decode(file.toString(), Files.readAllBytes(file), encoding);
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

    private static String workbook(Path file) throws IOException {
        List<String> lines = new ArrayList<>();
        List<Integer> widths = new ArrayList<>();
        OnDemand.create(Workbook.class, "io.renderfarm.client.text.xlsx.XlsxReader")
                .read(file, (cells, number) -> {
                    while (lines.size() < number - 1) {
                        lines.add("");
                        widths.add(0);
                    }
                    lines.add(cells.stream().map(DataFile::quoted).collect(Collectors.joining(",")));
                    widths.add(cells.size());
                });
        // A note beside the table is in a column without a name, so any line that may be the header gets all columns.
        int widest = widths.stream().max(Integer::compare).orElse(0);
        for (int i = 0; i < Math.min(lines.size(), Table.MOST_TITLE_LINES); i++) {
            lines.set(i, lines.get(i) + ",".repeat(widths.get(i) == 0 ? 0 : widest - widths.get(i)));
        }
        return String.join("\n", lines);
    }

    private static String quoted(String cell) {
        String text = cell.replaceAll("\r\n?|\n", String.valueOf(BREAK_IN_CELL));
        return NEEDS_QUOTES.matcher(text).find() ? '"' + text.replace("\"", "\"\"") + '"' : text;
    }
}
