package io.renderfarm.client.text;

import io.renderfarm.api.wire.JobSummary;
import io.renderfarm.client.text.xlsx.SheetLayout;
import java.io.Closeable;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The lines of a text file, one at a time, each with its line feed if it has one. One that is too long is refused. */
public final class TextLines implements Closeable {
    private static final String FENCE = "```";

    private final String label;
    private final Reader text;
    private final int longest;
    private final char[] buffer = new char[1 << 13];
    private final Deque<String> ahead = new ArrayDeque<>();
    private int position;
    private int limit;
    private int linesRead;
    private boolean fenced;
    private ChosenSheet sheet = new ChosenSheet(new SheetLayout(), Optional.empty());

    TextLines(String label, Reader text, TextKind kind) {
        this.label = label;
        this.text = text;
        this.longest = kind.longestLine();
    }

    /** Of a table's text that has been decoded already. */
    public static TextLines of(String label, String text) {
        return new TextLines(label, new StringReader(text), TextKind.DATA);
    }

    static TextLines of(String label, String text, ChosenSheet sheet) {
        TextLines lines = of(label, text);
        lines.sheet = sheet;
        return lines;
    }

    /** Of a text file, it has nothing. */
    public SheetLayout layout() {
        return sheet.layout();
    }

    /** What was decided for the user in reading a workbook, once its rows have been taken. */
    public List<JobSummary.Remark> remarks() {
        return sheet.remarks(label);
    }

    /** What messages call the file. */
    public String label() {
        return label;
    }

    /** Null after the last. */
    public @Nullable String next() throws IOException {
        return ahead.isEmpty() && !readAhead() ? null : ahead.remove();
    }

    /** At most so many of the next lines, which {@link #next} will still give. */
    public List<String> peek(int count) throws IOException {
        boolean more = true;
        while (more && ahead.size() < count) {
            more = readAhead();
        }
        return ahead.stream().limit(count).toList();
    }

    /** Text that was pasted from Markdown may have brought its fence. An empty line stays, so that line numbers hold. */
    private boolean readAhead() throws IOException {
        String line = readLine();
        if (line == null) {
            return false;
        } else if (linesRead == 1 && line.startsWith(FENCE) && Pattern.matches("`+[\\w\\h+-]*\n", line)) {
            fenced = true;
            return ahead.add("\n");
        } else if (!fenced || !line.stripTrailing().equals(FENCE)) {
            return ahead.add(line);
        }
        List<String> closing = new ArrayList<>(List.of(line));
        for (String after = readLine(); after != null; after = readLine()) {
            closing.add(after);
            if (!after.isBlank()) {
                return ahead.addAll(closing);
            }
        }
        return false;
    }

    private @Nullable String readLine() throws IOException {
        StringBuilder line = new StringBuilder();
        for (boolean whole = false; !whole && fill(); ) {
            int start = position;
            while (!whole && position < limit) {
                whole = buffer[position++] == '\n';
            }
            line.append(buffer, start, position - start);
            if (line.length() - (whole ? 1 : 0) > longest) {
                throw TextKind.longLine(label + ":" + (linesRead + 1));
            }
        }
        linesRead++;
        return line.isEmpty() ? null : line.toString();
    }

    private boolean fill() throws IOException {
        if (position == limit) {
            position = 0;
            limit = Math.max(0, text.read(buffer));
        }
        return position < limit;
    }

    @Override
    public void close() throws IOException {
        text.close();
    }
}
