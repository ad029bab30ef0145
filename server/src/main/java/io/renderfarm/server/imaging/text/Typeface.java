package io.renderfarm.server.imaging.text;

import io.renderfarm.api.internal.font.FontFace;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.text.harfbuzz.HarfBuzzFont.Shaped;
import io.renderfarm.server.imaging.text.harfbuzz.HarfBuzzFont.Writing;
import java.util.List;

/** One face of a font at one weight. It is thread-safe. */
interface Typeface {
    FontFace face();

    /** Whether it is a font of coloured pictures, whose digits and spaces are not meant for text. */
    boolean isEmoji();

    /** Whether it can draw all of a cluster. */
    boolean covers(String cluster, String script);

    /**
     * The glyphs for a part of a line, from left to right and in the font's units.
     *
     * @throws RenderException if this worker cannot set that text rightly
     */
    List<Shaped> shape(String line, int start, int end, Writing writing) throws RenderException;

    /** Throws {@link IllegalArgumentException} if the font is damaged there. */
    Glyph glyph(int id) throws RenderException;

    /** The message for that. */
    default String damagedAt(int id) {
        return "the font '" + face().fullName() + "' is damaged at its glyph " + id;
    }
}
