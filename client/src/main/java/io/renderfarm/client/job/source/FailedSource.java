package io.renderfarm.client.job.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.renderfarm.client.job.out.Asker;
import io.renderfarm.client.store.Location;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVPrinter;
import org.apache.commons.csv.CSVRecord;

/**
 * A row of a failure list. A table with these {@link #COLUMNS} is a retry, whatever it is called, and its outputs belong
 * to the job that failed.
 *
 * @param source its absolute path or its URL
 * @param name its path under INPUT
 * @param focus empty if it has none
 * @param asker the fingerprint of what asked for it; {@link Asker#UNKNOWN} in a list of an earlier release
 */
public record FailedSource(String source, String group, String name, String reason, String focus, long asker) {
    static final List<String> COLUMNS = List.of("source", "group", "relative_path", "reason");
    static final String ASKER = "asker";
    private static final String FOCUS = "focus";

    /** A letter before the digits keeps a spreadsheet from reading them as a number. */
    private static final Pattern ASKER_CELL = Pattern.compile("x([0-9a-f]{16})");

    static long askerIn(String cell) {
        Matcher digits = ASKER_CELL.matcher(cell);
        return digits.matches() ? HexFormat.fromHexDigitsToLong(digits.group(1)) : Asker.UNKNOWN;
    }

    /** Reads a list that a run wrote. One that has been edited into something else throws IllegalArgumentException. */
    public static void readAll(Location list, Consumer<FailedSource> reader) throws IOException {
        CSVFormat format = CSVFormat.RFC4180.builder().setHeader().get();
        try (CSVParser rows = CSVParser.parse(new InputStreamReader(list.read(), UTF_8), format)) {
            for (CSVRecord row : rows) {
                reader.accept(new FailedSource(
                        row.get(COLUMNS.get(0)),
                        row.get(COLUMNS.get(1)),
                        row.get(COLUMNS.get(2)).replaceFirst("^\\./", ""),
                        row.get(COLUMNS.get(3)),
                        row.isSet(FOCUS) ? row.get(FOCUS) : "",
                        askerIn(row.isSet(ASKER) ? row.get(ASKER) : "")));
            }
        } catch (UncheckedIOException notCsv) {
            throw new IllegalArgumentException(notCsv);
        }
    }

    /** No cell may start as a spreadsheet's formula does: paths are absolute, and names start with {@code ./}. */
    public static void writeAll(Iterable<FailedSource> rows, boolean withFocus, OutputStream out) throws IOException {
        CSVPrinter csv = new CSVPrinter(
                new BufferedWriter(new OutputStreamWriter(out, UTF_8)),
                CSVFormat.RFC4180.builder().setRecordSeparator('\n').get());
        csv.printRecord(Stream.concat(COLUMNS.stream(), withFocus ? Stream.of(FOCUS, ASKER) : Stream.of(ASKER)));
        for (FailedSource row : rows) {
            String asker = "x" + HexFormat.of().toHexDigits(row.asker);
            csv.printRecord(Stream.concat(
                    Stream.of(row.source, row.group, "./" + row.name, row.reason.replaceFirst("^(?=\\s*[=+@-])", "'")),
                    withFocus ? Stream.of(row.focus, asker) : Stream.of(asker)));
        }
        csv.flush();
    }
}
