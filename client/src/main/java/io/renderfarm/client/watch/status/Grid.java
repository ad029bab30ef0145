package io.renderfarm.client.watch.status;

import io.renderfarm.client.text.Columns;
import io.renderfarm.client.watch.status.Line.Piece;
import io.renderfarm.client.watch.status.Line.Tone;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Lines cells up in columns. When room is short, the gaps close first and then the columns that may be cut. */
final class Grid {
    private static final int NARROWEST = 6;

    enum Fit {
        LEFT,
        RIGHT,
        CUT_MIDDLE,
        CUT_END
    }

    private final List<Fit> fits = new ArrayList<>();
    private final List<Piece> titles = new ArrayList<>();
    private final List<List<Piece>> rows = new ArrayList<>(List.of(titles));

    Grid column(String title, Fit fit) {
        titles.add(new Piece(title, Tone.FAINT));
        fits.add(fit);
        return this;
    }

    void row(Piece... cells) {
        rows.add(List.of(cells));
    }

    /** The titles, then a line for each row. */
    List<Line> lines(String indent, int columns) {
        int[] widths = new int[fits.size()];
        Arrays.setAll(
                widths,
                i -> rows.stream()
                        .mapToInt(row -> Columns.width(row.get(i).text()))
                        .max()
                        .orElse(0));
        int gaps = widths.length - 1;
        int spare = columns - indent.length() - Arrays.stream(widths).sum();
        int gap = spare >= 2 * gaps ? 2 : 1;
        for (int over = gap * gaps - spare; over > 0; over--) {
            IntStream.range(0, widths.length)
                    .filter(i -> fits.get(i) == Fit.CUT_MIDDLE || fits.get(i) == Fit.CUT_END)
                    .filter(i -> widths[i] > NARROWEST)
                    .boxed()
                    .max(Comparator.comparingInt(i -> widths[i]))
                    .ifPresent(widest -> widths[widest]--);
        }
        return rows.stream().map(row -> line(indent, row, widths, gap)).toList();
    }

    private Line line(String indent, List<Piece> row, int[] widths, int gap) {
        Line line = new Line().add(indent);
        for (int i = 0; i < widths.length; i++) {
            Piece cell = row.get(i);
            String text = fits.get(i) == Fit.CUT_MIDDLE
                    ? Columns.cutMiddle(cell.text(), widths[i])
                    : Columns.cutEnd(cell.text(), widths[i]);
            String before = fits.get(i) == Fit.RIGHT ? " ".repeat(widths[i] - Columns.width(text)) : "";
            line.add(Columns.pad(before + text, widths[i] + (i < widths.length - 1 ? gap : 0)), cell.tone());
        }
        return line;
    }
}
