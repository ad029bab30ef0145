package io.renderfarm.client.job.source;

import io.renderfarm.api.Format;
import io.renderfarm.api.internal.text.Nearest;
import io.renderfarm.api.wire.JobSummary;
import io.renderfarm.client.job.BadJobException;
import io.renderfarm.client.job.request.Input;
import io.renderfarm.client.store.Location;
import io.renderfarm.client.store.RemoteLocation;
import io.renderfarm.client.store.SameFiles;
import io.renderfarm.client.text.DataFile;
import io.renderfarm.client.text.DataOptions;
import io.renderfarm.client.text.Excerpt;
import io.renderfarm.client.text.Table;
import io.renderfarm.client.text.TextFile;
import io.renderfarm.client.text.TextKind;
import io.renderfarm.client.text.TextLines;
import io.renderfarm.client.text.Urls;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Reads {@code --list}: a path or URL a line, or CSV with a {@code source} column. */
final class SourceList {
    private static final String SOURCE = "source";
    private static final String GROUP = "group";

    /** The optional column that gives a source its path under INPUT. */
    private static final String NAME = "relative_path";

    /** The optional column with a focal point. */
    private static final String FOCUS = "focus";

    private static final List<String> QUOTES = List.of("\"\"", "''", "\u201c\u201d", "\u2018\u2019");
    private static final int LINES_TO_JUDGE_BY = 5;

    /** Takes a list's rows as they are read. */
    interface Taker {
        void take(Input row) throws BadJobException, IOException;
    }

    private final String label;
    private final Path folder;
    private final Path here;
    private final boolean foldersDiffer;

    /** A relative path is looked for in {@code folder}, which holds the list, and in {@code here}. */
    SourceList(String label, Path folder, Path here) {
        this.label = label;
        this.folder = folder;
        this.here = here;
        this.foldersDiffer = !SameFiles.real(folder).equals(SameFiles.real(here));
    }

    /** Reads a list wherever it is. One in a bucket must be text, and its relative paths start at the current folder. */
    static List<JobSummary.Remark> read(Location list, DataOptions options, Taker taker)
            throws IOException, BadJobException {
        if (list instanceof RemoteLocation object) {
            Charset encoding = options.encodingOfText(list.toString());
            try (TextLines lines = TextFile.open(list.toString(), object.readAlone(), encoding, TextKind.LIST)) {
                new SourceList(list.toString(), Path.of(""), Path.of("")).parse(lines, taker);
            }
            return List.of();
        }
        return read(list.file().orElseThrow(), options, taker);
    }

    /** Reads a file, or standard input for {@code -}, and returns what was decided for the user. */
    static List<JobSummary.Remark> read(Path file, DataOptions options, Taker taker)
            throws IOException, BadJobException {
        Path here = Path.of("");
        if (file.toString().equals("-")) {
            String label = "standard input";
            new SourceList(label, here, here)
                    .parse(TextFile.open(label, System.in, options.encodingOfText(label), TextKind.LIST), taker);
            return List.of();
        }
        try (TextLines lines = DataFile.open(file, options, List.of(SOURCE), TextKind.LIST)) {
            new SourceList(file.toString(), Objects.requireNonNullElse(file.getParent(), here), here)
                    .parse(lines, taker);
            return lines.remarks();
        }
    }

    void parse(TextLines lines, Taker taker) throws IOException, BadJobException {
        List<String> start = lines.peek(Table.MOST_TITLE_LINES);
        if (Table.hasColumn(start, SOURCE) || looksLikeTable(start)) {
            parseTable(Table.open(lines, List.of(SOURCE)), taker);
            return;
        }
        int number = 0;
        for (String next = lines.next(); next != null; next = lines.next()) {
            String place = label + ":" + ++number;
            String line = next.endsWith("\n") ? next.substring(0, next.length() - 1) : next;
            String entry = TextFile.trim(line);
            Optional<String> fault = lines.layout().fault(number, 0);
            if (fault.isPresent()) {
                taker.take(Input.faulty(place, fault.get()));
            } else if (!entry.isEmpty() && (!entry.startsWith("#") || exists(entry))) {
                lines.layout().take(number, List.of(entry), 1);
                TextKind.requireShort(entry, () -> place + ": the path or URL");
                taker.take(input(!entry.equals(line) && exists(line) ? line : entry, 0, null, place));
            }
        }
    }

    private void parseTable(Table table, Taker taker) throws IOException, BadJobException {
        refuseMisspeltGroup(table);
        boolean failures = table.columns().containsAll(FailedSource.COLUMNS);
        for (Table.Row row = table.next(); row != null; row = table.next()) {
            String place = label + ":" + row.line();
            Optional<String> faultyCell = row.faultIn(List.of(SOURCE, GROUP, NAME, FOCUS));
            if (row.fault().isPresent()) {
                throw BadJobException.at(place, row.fault().get());
            } else if (faultyCell.isPresent()) {
                taker.take(Input.faulty(place, faultyCell.get()));
                continue;
            } else if (row.get(SOURCE).isEmpty()) {
                throw BadJobException.at(place, "the row has no source");
            }
            taker.take(input(row.get(SOURCE), group(row.get(GROUP), place), name(row.get(NAME), place), place)
                    .with(
                            row.get(FOCUS),
                            failures
                                    ? OptionalLong.of(FailedSource.askerIn(row.get(FailedSource.ASKER)))
                                    : OptionalLong.empty()));
        }
    }

    /**
     * Whether the text has columns, though none is the source's, so that it gets one message and not one for each row.
     */
    private boolean looksLikeTable(List<String> start) {
        List<String> first = start.stream()
                .map(line -> unquote(TextFile.trim(line)))
                .filter(line -> !line.isEmpty() && !line.startsWith("#"))
                .limit(LINES_TO_JUDGE_BY)
                .toList();
        return first.stream().noneMatch(this::exists)
                && first.stream()
                        .anyMatch(line -> line.matches(".*[,;\t|].*")
                                && !Urls.isUrl(line)
                                && Format.ofFileName(line).isEmpty());
    }

    private void refuseMisspeltGroup(Table table) throws BadJobException {
        if (Collections.frequency(table.columns(), GROUP) > 1) {
            throw BadJobException.at(label, "the header has two columns 'group'; rename one");
        }
        for (String column : table.columns()) {
            if (!table.columns().contains(GROUP)
                    && column.startsWith("g")
                    && Nearest.to(column, List.of(GROUP)).isPresent()) {
                throw BadJobException.at(label, "the header has a column '" + column + "'; did you mean 'group'?");
            }
        }
    }

    private static int group(String text, String place) throws BadJobException {
        if (text.isEmpty()) {
            return 0;
        }
        // Spreadsheets and data frames write whole numbers as 2.0 or 2,00. With three zeros it might be thousands.
        String digits = text.replace('\u2212', '-').replaceFirst("[.,]0{1,2}$", "");
        try {
            return Integer.parseInt(digits);
        } catch (NumberFormatException e) {
            throw BadJobException.at(
                    place, "the group '" + Excerpt.ofValue(text) + "' is not a whole number such as 0 or 12");
        }
    }

    private static @Nullable String name(String text, String place) throws BadJobException {
        String name = text.startsWith("./") ? text.substring(2) : text;
        if (name.startsWith("/") || List.of(name.split("/", -1)).contains("..")) {
            throw BadJobException.at(
                    place, "the " + NAME + " '" + Excerpt.ofValue(text) + "' reaches outside the output folder");
        }
        return name.isEmpty() ? null : name;
    }

    private Input input(String written, int group, @Nullable String name, String place) throws BadJobException {
        String text = unquote(written);
        if (Urls.isUrl(text)) {
            return new Input(text, here, group, name, place, true);
        }
        String found = Spellings.find(text, this::exists).orElseGet(() -> exists(written) ? written : text);
        boolean besideList = existsIn(folder, found);
        if (besideList
                && foldersDiffer
                && !Path.of(found).isAbsolute()
                && existsIn(here, found)
                && !SameFiles.real(folder.resolve(found)).equals(SameFiles.real(here.resolve(found)))) {
            throw BadJobException.at(
                    place,
                    "'" + found
                            + "' is both beside the list and in the current folder; write its full path, or pass the list on standard input");
        }
        return new Input(found, besideList || !existsIn(here, found) ? folder : here, group, name, place, true);
    }

    private static String unquote(String text) {
        boolean quoted = text.length() > 2 && QUOTES.contains("" + text.charAt(0) + text.charAt(text.length() - 1));
        return quoted ? text.substring(1, text.length() - 1) : text;
    }

    private boolean exists(String path) {
        return existsIn(folder, path) || (foldersDiffer && existsIn(here, path));
    }

    private static boolean existsIn(Path parent, String path) {
        try {
            return Files.exists(parent.resolve(path));
        } catch (InvalidPathException e) {
            return false;
        }
    }
}
