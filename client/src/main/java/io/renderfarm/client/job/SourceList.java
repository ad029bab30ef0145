package io.renderfarm.client.job;

import io.renderfarm.api.Format;
import io.renderfarm.api.internal.text.Nearest;
import io.renderfarm.client.text.DataFile;
import io.renderfarm.client.text.Table;
import io.renderfarm.client.text.TextFile;
import io.renderfarm.client.text.Urls;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads {@code --list}: a path or URL a line, or CSV with a {@code source} column. */
public final class SourceList {
    static final String SOURCE = "source";
    static final String GROUP = "group";

    /** The optional column that gives a source its path under INPUT. */
    static final String NAME = "relative_path";

    /** The optional column with a focal point. */
    public static final String FOCUS = "focus";

    private static final List<String> QUOTES = List.of("\"\"", "''", "\u201c\u201d", "\u2018\u2019");
    private static final int LINES_TO_JUDGE_BY = 5;

    private final String label;
    private final Path folder;
    private final Path here;
    private final boolean foldersDiffer;

    /** A relative path is looked for in {@code folder}, which holds the list, and in {@code here}. */
    SourceList(String label, Path folder, Path here) {
        this.label = label;
        this.folder = folder;
        this.here = here;
        this.foldersDiffer = !OutFolder.real(folder).equals(OutFolder.real(here));
    }

    /** Reads a file, or standard input for {@code -}. */
    public static List<Input> read(Path file, @Nullable Charset encoding) throws IOException, BadJobException {
        Path here = Path.of("");
        if (file.toString().equals("-")) {
            String label = "standard input";
            return new SourceList(label, here, here).parse(DataFile.decode(label, System.in.readAllBytes(), encoding));
        }
        return new SourceList(file.toString(), Objects.requireNonNullElse(file.getParent(), here), here)
                .parse(DataFile.read(file, encoding, List.of(SOURCE)));
    }

    List<Input> parse(String text) throws IOException, BadJobException {
        List<Input> inputs = new ArrayList<>();
        if (Table.hasColumn(text, SOURCE) || looksLikeTable(text)) {
            Table table = Table.parse(label, text, List.of(SOURCE));
            refuseMisspeltGroup(table);
            for (Table.Row row : table.rows()) {
                String place = label + ":" + row.line();
                if (row.get(SOURCE).isEmpty()) {
                    throw BadJobException.at(place, "the row has no source");
                }
                inputs.add(input(row.get(SOURCE), group(row.get(GROUP), place), name(row.get(NAME), place), place)
                        .withFocus(row.get(FOCUS)));
            }
            return inputs;
        }
        int number = 0;
        for (String line : text.split("\n", -1)) {
            number++;
            String entry = TextFile.trim(line);
            if (!entry.isEmpty() && (!entry.startsWith("#") || exists(entry))) {
                inputs.add(input(!entry.equals(line) && exists(line) ? line : entry, 0, null, label + ":" + number));
            }
        }
        return inputs;
    }

    /**
     * Whether the text has columns, though none is the source's, so that it gets one message and not one for each row.
     */
    private boolean looksLikeTable(String text) {
        List<String> first = text.lines()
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
        // Spreadsheets and data frames write whole numbers as 2.0 or 2,00. With three zeros it might be thousands.
        String digits = text.replace('\u2212', '-').replaceFirst("[.,]0{1,2}$", "");
        try {
            return text.isEmpty() ? 0 : Integer.parseInt(digits);
        } catch (NumberFormatException e) {
            throw BadJobException.at(place, "the group '" + text + "' is not a whole number such as 0 or 12");
        }
    }

    private static @Nullable String name(String text, String place) throws BadJobException {
        String name = text.startsWith("./") ? text.substring(2) : text;
        if (name.startsWith("/") || List.of(name.split("/", -1)).contains("..")) {
            throw BadJobException.at(place, "the " + NAME + " '" + text + "' reaches outside the output folder");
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
                && existsIn(here, found)
                && !OutFolder.real(folder.resolve(found)).equals(OutFolder.real(here.resolve(found)))) {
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

    /** The columns that a list of sources is read by. */
    public static List<String> columns() {
        return List.of(SOURCE, GROUP, NAME);
    }
}
