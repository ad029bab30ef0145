package io.renderfarm.server.imaging.scene;

import io.renderfarm.server.imaging.text.TextBlock;
import java.awt.geom.Rectangle2D;
import java.util.Optional;

/** Says why text does not fit, in words for a note. */
final class Overflow {
    private static final int LONGEST_QUOTE = 30;

    /** Bounds are rounded outwards to whole pixels. */
    private static final double SLACK = 1;

    /** In ems. Tails and accents often hang this far out of their line. */
    private static final double USUAL_REACH = 0.3;

    private Overflow() {}

    /** Lines that are higher than their box do no harm while their letters stay inside it. */
    static Optional<String> ofBox(TextBlock block, Rectangle2D ink, Rectangle2D box, boolean heightIsGiven) {
        if (block.height() > box.getHeight() + 1e-6
                && (ink.getMinY() < -SLACK || ink.getMaxY() > box.getHeight() + SLACK)) {
            return Optional.of("overflows its box; 'shrink: yes' would fit it");
        }
        double reach = SLACK + USUAL_REACH * block.size();
        if (heightIsGiven && !ink.isEmpty() && (ink.getMinY() < -reach || ink.getMaxY() > box.getHeight() + reach)) {
            return Optional.of("has letters that reach far out of its box; give it more height or line-height");
        }
        return block.brokeWord() ? Optional.of("overflows its box's width, so a word was broken") : Optional.empty();
    }

    static Optional<String> ofCanvas(Rectangle2D ink, Rectangle2D canvas) {
        return ink.isEmpty() || Figures.grown(canvas, SLACK).contains(ink)
                ? Optional.empty()
                : Optional.of("overflows the canvas; give it a width, a height and 'shrink: yes'");
    }

    /** The start of a note about a layer, from its text as the scene writes it, so that every row gets the same words. */
    static String subject(String place, String text) {
        String line = text.replaceAll("\\s+", " ");
        int end = line.offsetByCodePoints(0, Math.min(LONGEST_QUOTE, line.codePointCount(0, line.length())));
        return place + ": the text layer '" + line.substring(0, end) + (end < line.length() ? "...' " : "' ");
    }
}
