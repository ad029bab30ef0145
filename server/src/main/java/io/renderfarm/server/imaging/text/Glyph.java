package io.renderfarm.server.imaging.text;

import java.awt.Shape;
import org.jspecify.annotations.Nullable;

/**
 * What is drawn for a letter, in ems with y pointing down.
 *
 * @param outline which nobody changes; empty for a glyph that has colours of its own
 */
record Glyph(Shape outline, @Nullable ColourGlyph colour) {}
