package io.renderfarm.client.watch.status;

import io.renderfarm.api.internal.text.Printable;
import io.renderfarm.api.wire.Address;
import io.renderfarm.client.text.Columns;
import io.renderfarm.client.text.Terminal;
import io.renderfarm.client.text.Terminal.Size;
import io.renderfarm.client.watch.status.Line.Tone;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/** Standard output as {@code status} uses it: once, again and again, or redrawn in place on a terminal. */
public final class Screen implements AutoCloseable {
    private static final String ENTER = "\033[?1049h\033[?25l";
    private static final String LEAVE = "\033[?25h\033[?1049l";

    private final PrintWriter out;
    private final boolean terminal = Terminal.isOutput();
    private final boolean colour = Terminal.hasColour();
    private final boolean watching;
    private boolean entered;
    private boolean closed;

    /** A watching screen must be closed, also at Ctrl-C, to give the terminal back. */
    public Screen(PrintWriter out, boolean watching) {
        this.out = out;
        this.watching = watching;
    }

    /** Shows the farm under the given warnings. */
    public void show(FarmView farm, Address address, Collection<String> warnings) {
        Size size = size();
        List<Line> lines = paragraphs(warnings, size);
        if (!lines.isEmpty()) {
            lines.subList(Math.min(lines.size(), size.rows() / 3), lines.size()).clear();
            lines.add(new Line());
        }
        lines.addAll(new StatusTable(farm, address, size.columns()).lines(size.rows() - lines.size()));
        draw(lines, size);
    }

    /** Shows why there is no table. */
    public void show(String problem) {
        Size size = size();
        draw(paragraphs(List.of(problem, "Trying again every second."), size), size);
    }

    private static List<Line> paragraphs(Collection<String> texts, Size size) {
        List<Line> lines = new ArrayList<>();
        for (String text : texts) {
            Columns.wrap(Printable.of(text), size.columns())
                    .forEach(line -> lines.add(new Line().add(line, Tone.WARNING)));
        }
        return lines;
    }

    private synchronized void draw(List<Line> lines, Size size) {
        if (closed) {
            return;
        }
        List<String> text =
                lines.stream().map(line -> line.render(size.columns(), colour)).toList();
        if (watching && terminal) {
            // Each line is erased before it is written: erasing after a full line would take its last character too.
            String below = text.size() < size.rows() ? "\r\n\033[J" : "";
            out.print((entered ? "" : ENTER) + "\033[H\033[K" + String.join("\r\n\033[K", text) + below);
            entered = true;
        } else {
            out.print(String.join("\n", text) + (watching ? "\n\n" : "\n"));
        }
        out.flush();
    }

    @Override
    public synchronized void close() {
        if (entered && !closed) {
            out.print(LEAVE);
            out.flush();
        }
        closed = true;
    }

    private Size size() {
        Size size = terminal ? Terminal.size() : new Size(Integer.MAX_VALUE, 80);
        return watching ? size : new Size(Integer.MAX_VALUE, size.columns());
    }
}
