package io.renderfarm.server.imaging.text;

import io.renderfarm.api.wire.RenderException;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Where the lines of a text lie. They are a line's height apart, and further only where letters of a tall script would
 * otherwise touch. Lengths are in ems.
 *
 * @param shifts how far each line lies below its usual place
 * @param height of all the lines
 */
record Leading(double[] shifts, double height) {
    /** A line's height below this was chosen to be tight. */
    private static final double USUAL_LINE_HEIGHT = 1.2;

    /** Boxes of letters that overlap by less than this seldom have ink that does. */
    private static final double HARMLESS = 0.05;

    private static final double GAP = 0.05;

    /**
     * Lays lines out.
     *
     * @param baseline how far the first one's lies below the top
     */
    static Leading of(List<TextLine> lines, double lineHeight, double align, double baseline) throws RenderException {
        double[] shifts = new double[lines.size()];
        double usualHeight = lines.size() * lineHeight;
        if (lines.size() < 2 || lineHeight < USUAL_LINE_HEIGHT) {
            return new Leading(shifts, usualHeight);
        }
        List<Rectangle2D> first = boxes(lines.get(0), align);
        List<Rectangle2D> above = first;
        for (int line = 1; line < shifts.length; line++) {
            List<Rectangle2D> below = boxes(lines.get(line), align);
            double overlap = overlap(above, below, lineHeight);
            shifts[line] = shifts[line - 1] + (overlap > HARMLESS ? overlap + GAP : 0);
            above = below;
        }
        double spread = shifts[shifts.length - 1];
        if (spread == 0) {
            return new Leading(shifts, usualHeight);
        }
        // Such letters also reach out of the first and the last line.
        double top = Math.max(0, -highest(first) - baseline);
        double foot = Math.max(0, baseline + lowest(above) - lineHeight);
        Arrays.setAll(shifts, line -> shifts[line] + top);
        return new Leading(shifts, usualHeight + spread + top + foot);
    }

    /** How far the letters of one line reach into those of the next. */
    private static double overlap(List<Rectangle2D> above, List<Rectangle2D> below, double lineHeight) {
        double highest = highest(below) + lineHeight;
        double most = 0;
        for (Rectangle2D upper : above) {
            for (Rectangle2D lower : upper.getMaxY() > highest ? below : List.<Rectangle2D>of()) {
                if (upper.getMinX() < lower.getMaxX() && lower.getMinX() < upper.getMaxX()) {
                    most = Math.max(most, upper.getMaxY() - lower.getMinY() - lineHeight);
                }
            }
        }
        return most;
    }

    private static double highest(List<Rectangle2D> boxes) {
        return boxes.stream().mapToDouble(Rectangle2D::getMinY).min().orElse(0);
    }

    private static double lowest(List<Rectangle2D> boxes) {
        return boxes.stream().mapToDouble(Rectangle2D::getMaxY).max().orElse(0);
    }

    private static List<Rectangle2D> boxes(TextLine line, double align) throws RenderException {
        List<Rectangle2D> boxes = new ArrayList<>();
        for (TextLine.Placed placed : line.glyphs()) {
            Rectangle2D box = placed.font().glyph(placed.id()).box();
            if (!box.isEmpty()) {
                boxes.add(new Rectangle2D.Double(
                        placed.x() + box.getX() - align * line.width(),
                        placed.y() + box.getY(),
                        box.getWidth(),
                        box.getHeight()));
            }
        }
        return boxes;
    }
}
