package io.renderfarm.server.imaging.text;

import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.text.UnicodeRules.Cluster;
import io.renderfarm.server.imaging.text.harfbuzz.HarfBuzzFont.Shaped;
import io.renderfarm.server.imaging.text.harfbuzz.HarfBuzzFont.Writing;
import java.text.Bidi;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** Text without line ends, with a font, a script and a direction for each cluster. It shapes any stretch as a line. */
final class Paragraph {
    private static final char SOFT_HYPHEN = '\u00ad';
    private static final Pattern CONTROLS = Pattern.compile("\\p{Cc}");

    /** Scripts whose letters touch, so that spacing goes only between their words. */
    private static final Set<String> JOINED = Set.of(
            "Arab", "Syrc", "Nkoo", "Mand", "Mong", "Phag", "Adlm", "Rohg", "Deva", "Beng", "Guru", "Sylo", "Tirh",
            "Ogam");

    /**
     * Text that is shaped in one piece.
     *
     * @param level in the Unicode bidirectional algorithm; odd runs right to left
     */
    private record Run(int start, int end, Typeface font, String script, byte level) {
        boolean continues(Run before) {
            return font.equals(before.font) && script.equals(before.script) && level == before.level;
        }
    }

    private final String text;
    private final FontList fonts;
    private final double spacing;
    private final String language;

    /** One for each cluster. */
    private final List<Run> clusters = new ArrayList<>();

    /** Throws {@link IllegalArgumentException}, naming the character, if no font has one. The spacing is in ems. */
    Paragraph(String text, FontList fonts, double spacing, String language) {
        this.text = text;
        this.fonts = fonts;
        this.spacing = spacing;
        this.language = language;
        Bidi bidi = Bidi.requiresBidi(text.toCharArray(), 0, text.length())
                ? new Bidi(text, Bidi.DIRECTION_DEFAULT_LEFT_TO_RIGHT)
                : null;
        List<Cluster> all = Unicode.clusters(text);
        // Digits, spaces and signs take the script before them, or at the start the first that follows.
        String script = all.stream()
                .map(Cluster::script)
                .filter(each -> !each.equals(UnicodeRules.COMMON))
                .findFirst()
                .orElse(UnicodeRules.COMMON);
        for (Cluster cluster : all) {
            script = cluster.script().equals(UnicodeRules.COMMON) ? script : cluster.script();
            byte level = bidi == null ? 0 : (byte) bidi.getLevelAt(cluster.start());
            clusters.add(new Run(cluster.start(), cluster.end(), font(cluster), script, level));
        }
    }

    /** The paragraphs of some text, without control characters. */
    static List<String> split(String text) {
        return Arrays.stream(text.split("\\R"))
                .map(paragraph -> CONTROLS.matcher(paragraph.replace('\t', ' ')).replaceAll(""))
                .toList();
    }

    /** An invisible character stays in the font before it, where it would otherwise cut a word in two. */
    private Typeface font(Cluster cluster) {
        String letters = text.substring(cluster.start(), cluster.end());
        if (!clusters.isEmpty() && Character.getType(letters.codePointAt(0)) == Character.FORMAT) {
            Typeface before = clusters.get(clusters.size() - 1).font;
            if (before.covers(letters, cluster.script())) {
                return before;
            }
        }
        return fonts.choose(letters, cluster);
    }

    String text() {
        return text;
    }

    double spacing() {
        return spacing;
    }

    /** How many clusters it has. */
    int length() {
        return clusters.size();
    }

    /** Where a cluster starts in the text; one past the last is the text's end. */
    int offset(int cluster) {
        return cluster == clusters.size() ? text.length() : clusters.get(cluster).start;
    }

    /** The end of a stretch of clusters without its trailing spaces. */
    int trimmed(int from, int to) {
        int end = to;
        while (end > from
                && offset(end) - offset(end - 1) == 1
                && Character.isWhitespace(text.charAt(offset(end - 1)))) {
            end--;
        }
        return end;
    }

    /** Shapes a stretch of clusters. If it is broken off at a soft hyphen, that shows. */
    TextLine line(int from, int to) throws RenderException {
        int base = offset(from);
        int end = trimmed(from, to);
        String line = text.substring(base, offset(end));
        boolean hyphen = end > from && end == to && to < length() && text.charAt(offset(to) - 1) == SOFT_HYPHEN;
        List<Run> runs = new ArrayList<>();
        for (int i = from; i < end; i++) {
            Run cluster = clusters.get(i);
            if (hyphen && i == end - 1) {
                line = line.substring(0, line.length() - 1) + "-";
                cluster = asHyphen(cluster);
            }
            boolean continues = !runs.isEmpty() && cluster.continues(runs.get(runs.size() - 1));
            int start = continues ? runs.remove(runs.size() - 1).start : cluster.start - base;
            runs.add(new Run(start, cluster.end - base, cluster.font, cluster.script, cluster.level));
        }
        return place(line, leftToRight(runs));
    }

    private Run asHyphen(Run soft) {
        Typeface font = soft.font.covers("-", UnicodeRules.COMMON)
                ? soft.font
                : fonts.choose("-", Unicode.clusters("-").get(0));
        return new Run(soft.start, soft.end, font, soft.script, soft.level);
    }

    private TextLine place(String line, Run[] runs) throws RenderException {
        List<TextLine.Placed> placed = new ArrayList<>();
        double pen = 0;
        int last = -1;
        boolean lastJoins = false;
        for (Run run : runs) {
            boolean joined = JOINED.contains(run.script);
            double em = run.font.face().em();
            Writing writing = new Writing(run.script, run.level % 2 == 1, language, spacing == 0 || joined);
            for (Shaped glyph : run.font.shape(line, run.start, run.end, writing)) {
                int first = line.codePointAt(glyph.cluster());
                boolean joins = joined && !Character.isSpaceChar(first) && !Character.isDigit(first);
                double gap = last < 0 || last == glyph.cluster() || (joins && lastJoins) ? 0 : spacing;
                double advance = gap + glyph.advance() / em;
                placed.add(new TextLine.Placed(
                        run.font,
                        glyph.glyph(),
                        pen + gap + glyph.x() / em,
                        -glyph.y() / em,
                        glyph.cluster(),
                        advance));
                pen += advance;
                last = glyph.cluster();
                lastJoins = joins;
            }
        }
        return new TextLine(placed, pen);
    }

    private static Run[] leftToRight(List<Run> logical) {
        Run[] runs = logical.toArray(new Run[0]);
        byte[] levels = new byte[runs.length];
        for (int i = 0; i < levels.length; i++) {
            levels[i] = runs[i].level;
        }
        if (runs.length > 1) {
            Bidi.reorderVisually(levels, 0, runs, 0, runs.length);
        }
        return runs;
    }
}
