package io.renderfarm.server.imaging.text;

import io.renderfarm.api.internal.font.FontFace;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.text.harfbuzz.HarfBuzzFont.Shaped;
import io.renderfarm.server.imaging.text.harfbuzz.HarfBuzzFont.Writing;
import java.awt.geom.AffineTransform;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** One face of a font at one weight. It is thread-safe. */
abstract class Typeface {
    /** From the font's units, in which y points up. */
    final AffineTransform toEms;

    private final FontFace face;
    private final boolean emoji;
    private final Map<Integer, Glyph> glyphs = new HashMap<>();

    Typeface(FontFace face) {
        this.face = face;
        emoji = face.hasColour() && !face.has('A');
        toEms = AffineTransform.getScaleInstance(1.0 / face.em(), -1.0 / face.em());
    }

    FontFace face() {
        return face;
    }

    /** Whether it is a font of coloured pictures, whose digits and spaces are not meant for text. */
    boolean isEmoji() {
        return emoji;
    }

    /** Whether it can draw all of a cluster. */
    abstract boolean covers(String cluster, String script);

    /**
     * The glyphs for a part of a line, from left to right and in the font's units.
     *
     * @throws RenderException if this worker cannot set that text rightly
     */
    abstract List<Shaped> shape(String line, int start, int end, Writing writing) throws RenderException;

    /** Throws {@link IllegalArgumentException} if the font is damaged there. */
    synchronized Glyph glyph(int id) throws RenderException {
        Glyph glyph = glyphs.get(id);
        if (glyph == null) {
            glyph = read(id);
            glyphs.put(id, glyph);
        }
        return glyph;
    }

    /** Called once for each glyph, under this object's lock. */
    abstract Glyph read(int id) throws RenderException;

    String damagedAt(int id) {
        return "the font '" + face().fullName() + "' is damaged at its glyph " + id;
    }
}
