package io.renderfarm.client.text;

import io.renderfarm.api.internal.text.Nearest;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/**
 * A CSV file as people save it: with commas, semicolons, tabs or bars, a title above the header, blank rows, and column
 * names in any case. Values are only ever text.
 */
public final class Table {
    private static final List<String> DELIMITERS = List.of(",", ";", "\t", "|");
    static final int MOST_TITLE_LINES = 30;
    private static final Pattern SEPARATORS = Pattern.compile("[\\s\\h_-]+");

    private final List<String> columns;
    private final List<Row> rows = new ArrayList<>();

    /** One record. */
    public final class Row {
        private final int line;
        private final List<String> cells;
        private final @Nullable String fault;

        private Row(int line, List<String> cells, @Nullable String fault) {
            this.fault = fault;
            this.line = line;
            this.cells = cells;
        }

        /** Where it starts in the file, from 1. */
        public int line() {
            return line;
        }

        /** Why its values may be in the wrong columns. */
        public Optional<String> fault() {
            return Optional.ofNullable(fault);
        }

        /** The trimmed value in a column, however its name is spelled; empty if there is none. */
        public String get(String column) {
            int index = columns.contains(column) ? columns.indexOf(column) : columns.indexOf(key(column));
            return index < 0 || index >= cells.size() ? "" : cells.get(index).replace(DataFile.BREAK_IN_CELL, '\n');
        }
    }

    /** One way to read a line as the header; {@code offset} is where the line starts. */
    private record Header(int line, int offset, String delimiter, List<String> columns) {
        long width() {
            return columns.stream().filter(column -> !column.isEmpty()).count();
        }
    }

    private Table(List<String> columns) {
        this.columns = columns;
    }

    /**
     * Reads text, which {@code label} names, whose header has at least the needed columns.
     *
     * @throws IOException with the label, the line and the cause
     */
    public static Table parse(String label, String text, Collection<String> needed) throws IOException {
        Table table = parseWithFaults(label, text, needed);
        for (Row row : table.rows) {
            if (row.fault != null) {
                throw new IOException(label + ":" + row.line + ": " + row.fault);
            }
        }
        return table;
    }

    /** The same, but a row with too many values is kept, and says so itself. */
    public static Table parseWithFaults(String label, String text, Collection<String> needed) throws IOException {
        List<String> keys = needed.stream().map(Table::key).toList();
        Header header = likeliestHeader(text, keys).orElseThrow(() -> new IOException(label + ": is empty"));
        for (String key : keys) {
            String place = label + ":" + header.line() + ": the header has ";
            if (!header.columns().contains(key)) {
                List<String> named = header.columns().stream()
                        .filter(column -> !column.isEmpty())
                        .toList();
                throw new IOException(place + "no column '" + key + "'; " + Nearest.hint(key, named));
            }
            if (Collections.frequency(header.columns(), key) > 1) {
                throw new IOException(place + "two columns '" + key + "'; rename one");
            }
        }
        Table table = new Table(header.columns());
        table.readRows(label, text.substring(header.offset()), header);
        return table;
    }

    /** Whether one of the first lines is a header with this column. */
    public static boolean hasColumn(String text, String column) {
        return likeliestHeader(text, List.of(column))
                .filter(header -> header.columns().contains(column))
                .isPresent();
    }

    /** A column's name in its one spelling: lower case, with an underscore between words. */
    public static String key(String name) {
        String composed = Normalizer.normalize(TextFile.trim(name), Normalizer.Form.NFC);
        return SEPARATORS.matcher(composed.toLowerCase(Locale.ROOT)).replaceAll("_");
    }

    /** The columns' names as {@link #key} spells them. */
    public List<String> columns() {
        return columns;
    }

    public List<Row> rows() {
        return Collections.unmodifiableList(rows);
    }

    /** The first line with the most of the needed columns, and among those the widest: a title is narrower. */
    private static Optional<Header> likeliestHeader(String text, List<String> needed) {
        List<Header> candidates = new ArrayList<>();
        for (int line = 1, start = 0, end; line <= MOST_TITLE_LINES && start < text.length(); line++, start = end + 1) {
            int feed = text.indexOf('\n', start);
            end = feed < 0 ? text.length() : feed;
            for (String delimiter : DELIMITERS) {
                try (CSVParser parser = CSVParser.parse(text.substring(start, end), format(delimiter))) {
                    for (CSVRecord record : parser) {
                        candidates.add(new Header(
                                line,
                                start,
                                delimiter,
                                record.stream().map(Table::key).toList()));
                    }
                } catch (IOException | UncheckedIOException notAHeader) {
                    // With this delimiter the line is not CSV, so it is no candidate.
                }
            }
        }
        Comparator<Header> fit = Comparator.<Header>comparingLong(header ->
                        needed.stream().filter(header.columns()::contains).count())
                .thenComparingLong(Header::width)
                .thenComparingInt(header -> -header.line())
                .thenComparingInt(header -> header.columns().size());
        return candidates.stream().filter(header -> header.width() > 0).max(fit);
    }

    private void readRows(String label, String text, Header header) throws IOException {
        // With one column nothing is separated, so a comma in a value needs no quotes. Decoded text holds no NUL.
        String delimiter = columns.size() == 1 ? "\0" : header.delimiter();
        int line = header.line();
        try (CSVParser parser = CSVParser.parse(text, format(delimiter))) {
            for (CSVRecord record : parser) {
                List<String> cells = record.stream().map(TextFile::trim).toList();
                String fault = cells.stream().skip(columns.size()).allMatch(String::isEmpty)
                        ? null
                        : "has " + cells.size() + " values and the header has " + columns.size()
                                + "; put quotes around a value that holds '" + delimiter + "'";
                if (fault != null || (!cells.stream().allMatch(String::isEmpty) && !isHeader(cells))) {
                    rows.add(new Row(line, cells, fault));
                }
                line = header.line() + (int) parser.getCurrentLineNumber();
            }
        } catch (UncheckedIOException e) {
            throw new IOException(
                    label + ":" + line + ": a quoted value must end with a quote, and a quote inside it be doubled", e);
        }
    }

    /** Files that were joined together repeat their header. */
    private boolean isHeader(List<String> cells) {
        for (int i = 0; i < columns.size(); i++) {
            if (i >= cells.size() || !key(cells.get(i)).equals(columns.get(i))) {
                return false;
            }
        }
        return true;
    }

    private static CSVFormat format(String delimiter) {
        return CSVFormat.RFC4180
                .builder()
                .setDelimiter(delimiter)
                .setIgnoreSurroundingSpaces(true)
                .get();
    }
}
