package io.renderfarm.server.imaging.text;

import io.renderfarm.api.wire.RenderException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Breaks a paragraph into lines where Unicode allows, and inside a word only if it must. Widths, in ems, are estimated
 * from the unbroken paragraph; each line is then shaped by itself, as letters change at a line's ends.
 */
final class LineBreaker {
    private static final double SLACK = 1e-9;

    private final Paragraph paragraph;
    private final TextLine unbroken;

    /** For each offset in the text, the width of what comes before it. */
    private final double[] reached;

    private @Nullable BitSet breaks;

    /**
     * The lines at some width.
     *
     * @param brokeWord whether some word was wider than a line
     */
    record Lines(List<TextLine> lines, boolean brokeWord) {}

    LineBreaker(Paragraph paragraph) throws RenderException {
        this.paragraph = paragraph;
        unbroken = paragraph.line(0, paragraph.length());
        reached = new double[paragraph.text().length() + 1];
        for (TextLine.Placed glyph : unbroken.glyphs()) {
            reached[glyph.offset() + 1] += glyph.advance();
        }
        for (int i = 1; i < reached.length; i++) {
            reached[i] += reached[i - 1];
        }
    }

    Lines at(double width) throws RenderException {
        if (unbroken.width() <= width + SLACK) {
            return new Lines(List.of(unbroken), false);
        }
        List<TextLine> lines = new ArrayList<>();
        boolean brokeWord = false;
        for (int from = 0, to; from < paragraph.length(); from = to) {
            int furthest = furthest(from, width);
            to = furthest;
            while (to > from && !(mayBreakBefore(to) && fits(from, to, width))) {
                to--;
            }
            if (to == from) {
                brokeWord = true;
                to = furthest;
                while (to > from + 1 && !fits(from, to, width)) {
                    to--;
                }
            }
            lines.add(paragraph.line(from, to));
        }
        return new Lines(lines, brokeWord);
    }

    /** The end of the longest line that may fit, which has at least one cluster and takes in the spaces after it. */
    private int furthest(int from, double width) {
        double limit = reached[paragraph.offset(from)] + width + Math.abs(paragraph.spacing()) + SLACK;
        int to = from + 1;
        while (to < paragraph.length()
                && (reached[paragraph.offset(to + 1)] <= limit || paragraph.trimmed(to, to + 1) == to)) {
            to++;
        }
        return to;
    }

    private boolean fits(int from, int to, double width) throws RenderException {
        return paragraph.line(from, to).width() <= width + SLACK;
    }

    private boolean mayBreakBefore(int cluster) {
        if (breaks == null) {
            breaks = Unicode.lineBreaks(paragraph.text());
        }
        return breaks.get(paragraph.offset(cluster));
    }
}
