package io.renderfarm.server.imaging.text;

import io.renderfarm.server.imaging.text.Shaper.Letter;
import java.awt.Shape;
import java.awt.geom.AffineTransform;
import java.awt.geom.Path2D;
import java.text.Bidi;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Text set in lines, with the top left corner of its box at the origin.
 *
 * @param width that of the setting, or else of the longest line
 * @param height of all the lines
 * @param size the font's size in pixels, after any shrinking
 */
public record TextBlock(Shape outline, double width, double height, double size) {
    private static final int MAX_CHARACTERS = 100_000;

    /**
     * How to set text. Lengths are in pixels.
     *
     * @param align the share of a line's spare width that lies to its left
     * @param lineHeight as a multiple of the size
     * @param spacing added between letters, as a multiple of the size
     * @param width where lines wrap, or infinity
     * @param height what shrinking aims for, or infinity
     * @param shrink whether to take the largest size at which the text fits with no word broken
     */
    public record Setting(
            double size,
            double align,
            double lineHeight,
            double spacing,
            double width,
            double height,
            boolean shrink) {}

    /** Throws {@link IllegalArgumentException} with a message for users if the text cannot be drawn. */
    public static TextBlock set(String text, Typeface face, Setting setting) {
        if (text.length() > MAX_CHARACTERS) {
            throw new IllegalArgumentException("the text has more than " + MAX_CHARACTERS + " characters");
        }
        List<List<Letter>> paragraphs = Arrays.stream(text.split("\\R"))
                .map(paragraph -> Shaper.shape(paragraph, face))
                .toList();
        double size = setting.shrink ? largestSize(paragraphs, setting) : setting.size;
        List<List<Letter>> lines = new LineBreaker(paragraphs, setting.width / size, setting.spacing)
                .lines().stream().map(TextBlock::leftToRight).toList();
        double width = Double.isFinite(setting.width)
                ? setting.width
                : size
                        * lines.stream()
                                .mapToDouble(line -> width(line, setting))
                                .max()
                                .orElse(0);
        Path2D outline = new Path2D.Float();
        double baseline = size * (setting.lineHeight + face.ascent() - face.descent()) / 2;
        for (List<Letter> line : lines) {
            double pen = (width - size * width(line, setting)) * setting.align;
            for (int i = 0; i < line.size(); i++) {
                outline.append(
                        line.get(i)
                                .glyph()
                                .outline()
                                .getPathIterator(new AffineTransform(size, 0, 0, size, pen, baseline)),
                        false);
                pen += size * LineBreaker.step(line, i, setting.spacing);
            }
            baseline += size * setting.lineHeight;
        }
        return new TextBlock(outline, width, lines.size() * size * setting.lineHeight, size);
    }

    private static double largestSize(List<List<Letter>> paragraphs, Setting setting) {
        if (fits(paragraphs, setting, setting.size)) {
            return setting.size;
        }
        double fitting = Math.min(0.01, setting.size);
        double tooLarge = setting.size;
        while (tooLarge > fitting * 1.005) {
            double middle = Math.sqrt(fitting * tooLarge);
            if (fits(paragraphs, setting, middle)) {
                fitting = middle;
            } else {
                tooLarge = middle;
            }
        }
        return fitting;
    }

    private static boolean fits(List<List<Letter>> paragraphs, Setting setting, double size) {
        LineBreaker broken = new LineBreaker(paragraphs, setting.width / size, setting.spacing);
        return !broken.brokeWord() && broken.lines().size() * size * setting.lineHeight <= setting.height + 1e-9;
    }

    private static double width(List<Letter> line, Setting setting) {
        return IntStream.range(0, line.size())
                .mapToDouble(i -> LineBreaker.step(line, i, setting.spacing))
                .sum();
    }

    private static List<Letter> leftToRight(List<Letter> line) {
        Letter[] letters = line.toArray(new Letter[0]);
        byte[] levels = new byte[letters.length];
        for (int i = 0; i < levels.length; i++) {
            levels[i] = letters[i].level();
        }
        if (letters.length > 1) {
            Bidi.reorderVisually(levels, 0, letters, 0, letters.length);
        }
        return List.of(letters);
    }
}
