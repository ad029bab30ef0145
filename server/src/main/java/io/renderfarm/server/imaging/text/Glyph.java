package io.renderfarm.server.imaging.text;

import io.renderfarm.server.imaging.picture.Hull;
import java.awt.Shape;
import java.awt.geom.Rectangle2D;
import org.jspecify.annotations.Nullable;

/**
 * What is drawn for a letter, in ems with y pointing down.
 *
 * @param outline which nobody changes; empty for a glyph that has colours of its own
 * @param box around the outline
 */
record Glyph(Shape outline, @Nullable ColourGlyph colour, Rectangle2D box) {
    Glyph(Shape outline, @Nullable ColourGlyph colour) {
        this(outline, colour, Hull.of(outline));
    }
}
