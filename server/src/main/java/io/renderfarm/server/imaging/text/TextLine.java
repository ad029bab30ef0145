package io.renderfarm.server.imaging.text;

import java.util.List;

/**
 * A shaped line, in ems from the left end of its baseline, with y pointing down.
 *
 * @param glyphs from left to right
 */
record TextLine(List<Placed> glyphs, double width) {
    /**
     * A glyph in its place.
     *
     * @param offset where its characters start in the line's text
     * @param advance how far it moved the pen, with any spacing
     */
    record Placed(Typeface font, int id, double x, double y, int offset, double advance) {}
}
