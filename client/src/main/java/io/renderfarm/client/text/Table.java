package io.renderfarm.client.text;

import io.renderfarm.api.internal.text.Nearest;
import io.renderfarm.client.text.xlsx.SheetLayout;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.text.Normalizer;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/**
 * A CSV file as people save it: with commas, semicolons, tabs or bars, a title above the header, blank rows, and column
 * names in any case. Values are only ever text. It is read a row at a time.
 */
public final class Table {
    private static final List<String> DELIMITERS = List.of(",", ";", "\t", "|");
    public static final int MOST_TITLE_LINES = 30;
    private static final int MOST_HEADER_LINES = 10;
    private static final Pattern SEPARATORS = Pattern.compile("[\\s\\h\\v_-]+");

    private final String label;
    private final Header header;
    private final List<String> columns;
    private final String delimiter;
    private final SheetLayout layout;
    private final List<String> needed;
    private final Rest rest;
    private final CSVParser parser;
    private final Iterator<CSVRecord> records;

    /** The index of each column that has been asked for, by its name as it was spelled; -1 if there is none. */
    private final Map<String, Integer> indexes = new HashMap<>();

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

        /** Why a workbook's cell in one of these columns must not be used, if one must not. */
        public Optional<String> faultIn(Collection<String> used) {
            for (String column : used) {
                Optional<String> fault = layout.fault(line, indexOf(column));
                if (fault.isPresent()) {
                    return Optional.of("column '" + column + "': " + fault.get());
                }
            }
            return Optional.empty();
        }

        /**
         * The trimmed value in a column, however its name is spelled; empty if there is none.
         *
         * @throws IOException if it is too long
         */
        public String get(String column) throws IOException {
            int index = indexOf(column);
            String value = index < 0 || index >= cells.size() ? "" : cells.get(index);
            TextKind.requireShort(value, () -> label + ":" + line + ": the value in column '" + column + "'");
            return value.replace(DataFile.BREAK_IN_CELL, '\n');
        }
    }

    /** One way to read a line as the header. */
    private record Header(int line, String delimiter, List<String> columns) {
        long width() {
            return columns.stream().filter(column -> !column.isEmpty()).count();
        }
    }

    private Table(TextLines lines, Header header, List<String> needed) throws IOException {
        this.layout = lines.layout();
        this.needed = needed;
        this.label = lines.label();
        this.header = header;
        this.columns = header.columns();
        // With one column nothing is separated, so a comma in a value needs no quotes. Decoded text holds no NUL.
        this.delimiter = columns.size() == 1 ? "\0" : header.delimiter();
        this.rest = new Rest(lines);
        this.parser = CSVParser.parse(rest, format(delimiter));
        this.records = parser.iterator();
    }

    /**
     * Finds the header, which must have the needed columns.
     *
     * @throws IOException with the file, the line and the cause
     */
    public static Table open(TextLines lines, Collection<String> needed) throws IOException {
        String label = lines.label();
        List<String> keys = needed.stream().map(Table::key).toList();
        Header header = likeliestHeader(lines.peek(MOST_TITLE_LINES), keys)
                .orElseThrow(() -> new IOException(label + ": is empty"));
        for (String key : keys) {
            String place = label + ":" + header.line() + ": the header has ";
            if (!header.columns().contains(key)) {
                List<String> named = header.columns().stream()
                        .filter(column -> !column.isEmpty())
                        .toList();
                throw new IOException(place + "no column '" + key + "'; " + Excerpt.ofValue(Nearest.hint(key, named)));
            }
            if (Collections.frequency(header.columns(), key) > 1) {
                throw new IOException(place + "two columns '" + key + "'; rename one");
            }
        }
        for (int title = 1; title < header.line(); title++) {
            lines.next();
        }
        return new Table(lines, header, keys);
    }

    /** Whether one of these, the first {@link #MOST_TITLE_LINES} of a file, is a header with this column. */
    public static boolean hasColumn(List<String> lines, String column) {
        return likeliestHeader(lines, List.of(column))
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

    private int indexOf(String column) {
        return indexes.computeIfAbsent(column, name -> columns.indexOf(columns.contains(name) ? name : key(name)));
    }

    /** A line, with those after it that a quoted name runs on into. */
    private static String withOpenQuoteClosed(List<String> lines, int first) {
        StringBuilder joined = new StringBuilder();
        for (String line : lines.subList(first, Math.min(lines.size(), first + MOST_HEADER_LINES))) {
            if (joined.append(line).chars().filter(letter -> letter == '"').count() % 2 == 0) {
                return joined.toString();
            }
        }
        return lines.get(first);
    }

    /** The first line with the most of the needed columns, and among those the widest: a title is narrower. */
    private static Optional<Header> likeliestHeader(List<String> lines, List<String> needed) {
        Comparator<Header> fit = Comparator.<Header>comparingLong(header ->
                        needed.stream().filter(header.columns()::contains).count())
                .thenComparingLong(Header::width)
                .thenComparingInt(header -> -header.line())
                .thenComparingInt(header -> header.columns().size());
        Header best = null;
        for (int line = 1; line <= lines.size(); line++) {
            String text = withOpenQuoteClosed(lines, line - 1);
            for (String delimiter : DELIMITERS) {
                try (CSVParser parser = CSVParser.parse(text, format(delimiter))) {
                    Iterator<CSVRecord> records = parser.iterator();
                    if (records.hasNext()) {
                        Header header = new Header(
                                line,
                                delimiter,
                                records.next().stream().map(Table::key).toList());
                        if (header.width() > 0 && (best == null || fit.compare(header, best) > 0)) {
                            best = header;
                        }
                    }
                } catch (IOException | UncheckedIOException notAHeader) {
                    // With this delimiter the line is not CSV, so it is no candidate.
                }
            }
        }
        return Optional.ofNullable(best);
    }

    /** The next row, or null after the last. One with too many values is given too, and says so itself. */
    public @Nullable Row next() throws IOException {
        while (true) {
            int line = header.line() + (int) parser.getCurrentLineNumber();
            List<String> cells = nextCells(line);
            if (cells == null) {
                return null;
            }
            String fault = cells.stream().skip(columns.size()).allMatch(String::isEmpty)
                    ? null
                    : "has " + cells.size() + " values and the header has " + columns.size()
                            + "; put quotes around a value that holds '" + delimiter + "'";
            // A formula that has no result yet shows nothing, but its row is not blank.
            boolean blank = cells.stream().allMatch(String::isEmpty)
                    && new Row(line, cells, null).faultIn(needed).isEmpty();
            if (fault != null || (!blank && !isHeader(cells))) {
                return new Row(line, layout.take(line, cells, columns.size()), fault);
            }
        }
    }

    private @Nullable List<String> nextCells(int line) throws IOException {
        try {
            rest.startRow(line);
            return records.hasNext()
                    ? records.next().stream().map(TextFile::trim).toList()
                    : null;
        } catch (UncheckedIOException e) {
            throw rest.failure != null
                    ? rest.failure
                    : new IOException(
                            label + ":" + line
                                    + ": a quoted value must end with a quote, and a quote inside it be doubled",
                            e);
        }
    }

    /** Gives the parser the lines from the header on, and stops it before an open quote has swallowed them all. */
    private static final class Rest extends Reader {
        private final TextLines lines;
        private String line = "";
        private int position;
        private int rowLine;
        private int rowLength;

        /** A fault of the text, as opposed to one that the parser finds. */
        @Nullable
        IOException failure;

        Rest(TextLines lines) {
            this.lines = lines;
        }

        void startRow(int number) {
            rowLine = number;
            rowLength = 0;
        }

        @Override
        public int read(char[] into, int offset, int length) throws IOException {
            try {
                if (position == line.length() && !nextLine()) {
                    return -1;
                }
            } catch (IOException e) {
                failure = e;
                throw e;
            }
            int count = Math.min(length, line.length() - position);
            line.getChars(position, position + count, into, offset);
            position += count;
            return count;
        }

        private boolean nextLine() throws IOException {
            String next = lines.next();
            if (next == null) {
                return false;
            }
            line = next;
            position = 0;
            rowLength += line.length();
            if (rowLength - 1 > TextKind.LONGEST_LINE) {
                throw new IOException(
                        lines.label() + ":" + rowLine + ": the row has more than " + Units.count(TextKind.LONGEST_LINE)
                                + " characters, which is the most; a quote may be left open");
            }
            return true;
        }

        @Override
        public void close() {}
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
