package io.renderfarm.server.imaging.text;

import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.picture.Picture;
import java.awt.Shape;
import java.awt.geom.AffineTransform;
import java.awt.geom.Area;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Supplier;

/**
 * Text set in lines, in pixels, with the top left corner of its box at the origin.
 *
 * @param outline the letters that take the text's own paint. Nobody may change it.
 * @param withoutOverlaps the same for a stroke. The letters of a variable font are made of parts that overlap.
 * @param coloured the glyphs that have colours of their own
 * @param size the font's, after any shrinking
 * @param width that of the setting, or else of the longest line
 * @param height of all the lines
 * @param brokeWord whether some word was wider than a line
 */
public record TextBlock(
        Shape outline,
        Supplier<Shape> withoutOverlaps,
        List<ColourGlyph> coloured,
        double size,
        double width,
        double height,
        boolean brokeWord) {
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
     * @param language a BCP 47 tag that chooses among a font's local forms, or empty
     */
    public record Setting(
            double size,
            double align,
            double lineHeight,
            double spacing,
            double width,
            double height,
            boolean shrink,
            String language) {}

    private static TextBlock of(LineBreaker.Lines broken, double size, FontList fonts, Setting setting)
            throws RenderException {
        Path2D outline = new Path2D.Float();
        List<ColourGlyph> coloured = new ArrayList<>();
        Leading leading = leading(broken, fonts, setting);
        double usualHeight = broken.lines().size() * setting.lineHeight;
        double height = broken.lines().size() * size * setting.lineHeight + size * (leading.height() - usualHeight);
        List<Letter> letters = new ArrayList<>();
        double width = Double.isFinite(setting.width)
                ? setting.width
                : size
                        * broken.lines().stream()
                                .mapToDouble(TextLine::width)
                                .max()
                                .orElse(0);
        double baseline = size
                * (setting.lineHeight + fonts.first().ascent() - fonts.first().descent())
                / 2;
        for (int index = 0; index < broken.lines().size(); index++) {
            TextLine line = broken.lines().get(index);
            double shift = leading.shifts()[index];
            double left = (width - size * line.width()) * setting.align;
            for (TextLine.Placed placed : line.glyphs()) {
                AffineTransform place = new AffineTransform(
                        size, 0, 0, size, left + size * placed.x(), baseline + size * (placed.y() + shift));
                Glyph glyph = placed.font().glyph(placed.id());
                outline.append(glyph.outline().getPathIterator(place), false);
                letters.add(
                        new Letter(glyph.outline(), place, placed.font().face().isVariable()));
                if (glyph.colour() != null) {
                    coloured.add(glyph.colour().moved(place));
                }
            }
            baseline += size * setting.lineHeight;
        }
        return new TextBlock(outline, () -> merged(letters), coloured, size, width, height, broken.brokeWord());
    }

    private record Letter(Shape outline, AffineTransform place, boolean mayOverlap) {}

    private static Shape merged(List<Letter> letters) {
        Path2D all = new Path2D.Float();
        for (Letter letter : letters) {
            all.append(
                    (letter.mayOverlap ? new Area(letter.outline) : letter.outline).getPathIterator(letter.place),
                    false);
        }
        return all;
    }

    private static Leading leading(LineBreaker.Lines broken, FontList fonts, Setting setting) throws RenderException {
        double baseline =
                (setting.lineHeight + fonts.first().ascent() - fonts.first().descent()) / 2;
        return Leading.of(broken.lines(), setting.lineHeight, setting.align, baseline);
    }

    /**
     * Sets text.
     *
     * @throws IllegalArgumentException with a message for users, if the fonts cannot draw it
     * @throws RenderException if this worker cannot, and another might
     */
    public static TextBlock set(String text, FontList fonts, Setting setting) throws RenderException {
        if (text.length() > MAX_CHARACTERS) {
            throw new IllegalArgumentException("the text has more than " + MAX_CHARACTERS + " characters");
        }
        List<LineBreaker> paragraphs = new ArrayList<>();
        for (String paragraph : Paragraph.split(text)) {
            paragraphs.add(new LineBreaker(new Paragraph(paragraph, fonts, setting.spacing, setting.language)));
        }
        double size = setting.shrink ? largestSize(paragraphs, fonts, setting) : setting.size;
        return of(lines(paragraphs, setting.width / size), size, fonts, setting);
    }

    /** A rectangle around all that is drawn. */
    public Rectangle2D ink() {
        Rectangle2D ink = outline.getBounds();
        for (ColourGlyph glyph : coloured) {
            ink = ink.isEmpty() ? glyph.box() : ink.createUnion(glyph.box());
        }
        return ink;
    }

    /** Whether some glyph has colours of its own. */
    public boolean hasColours() {
        return !coloured.isEmpty();
    }

    /** Hands over each glyph that has colours of its own as a picture, with the way from its pixels to the canvas. */
    public void drawColours(AffineTransform toCanvas, BiConsumer<Picture, AffineTransform> canvas) {
        coloured.forEach(glyph -> glyph.draw(toCanvas, canvas));
    }

    private static LineBreaker.Lines lines(List<LineBreaker> paragraphs, double ems) throws RenderException {
        List<TextLine> lines = new ArrayList<>();
        boolean brokeWord = false;
        for (LineBreaker paragraph : paragraphs) {
            LineBreaker.Lines own = paragraph.at(ems);
            lines.addAll(own.lines());
            brokeWord |= own.brokeWord();
        }
        return new LineBreaker.Lines(lines, brokeWord);
    }

    private static double largestSize(List<LineBreaker> paragraphs, FontList fonts, Setting setting)
            throws RenderException {
        if (fits(paragraphs, fonts, setting, setting.size)) {
            return setting.size;
        }
        double fitting = Math.min(0.01, setting.size);
        double tooLarge = setting.size;
        while (tooLarge > fitting * 1.005) {
            double middle = Math.sqrt(fitting * tooLarge);
            if (fits(paragraphs, fonts, setting, middle)) {
                fitting = middle;
            } else {
                tooLarge = middle;
            }
        }
        return fitting;
    }

    private static boolean fits(List<LineBreaker> paragraphs, FontList fonts, Setting setting, double size)
            throws RenderException {
        LineBreaker.Lines broken = lines(paragraphs, setting.width / size);
        return !broken.brokeWord() && size * leading(broken, fonts, setting).height() <= setting.height + 1e-9;
    }
}
