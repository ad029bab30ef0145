package io.renderfarm.server.imaging.text;

import io.renderfarm.api.Cause;
import io.renderfarm.api.internal.BoundedCache;
import io.renderfarm.api.internal.font.FontFace;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.picture.Size;
import io.renderfarm.server.imaging.text.harfbuzz.HarfBuzzFont;
import io.renderfarm.server.imaging.text.harfbuzz.HarfBuzzFont.Shaped;
import io.renderfarm.server.imaging.text.harfbuzz.HarfBuzzFont.Writing;
import java.awt.Shape;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;

/** A face that HarfBuzz shapes and draws. */
final class ShapedTypeface extends Typeface {
    private static final int MOST_REMEMBERED = 10_000;

    private final HarfBuzzFont font;
    private final BoundedCache<String, Boolean> covered = new BoundedCache<>(MOST_REMEMBERED);

    ShapedTypeface(ByteBuffer file, FontFace face, int weight) throws IOException {
        super(face);
        font = new HarfBuzzFont(file, face.index(), weight);
    }

    /** Shaping tells, as HarfBuzz composes and decomposes letters to suit the font. */
    @Override
    synchronized boolean covers(String cluster, String script) {
        Boolean has = covered.get(cluster);
        if (has == null) {
            has = font.shape(cluster, 0, cluster.length(), new Writing(script, false, "", true)).stream()
                    .allMatch(shaped -> shaped.glyph() != 0);
            covered.put(cluster, has);
        }
        return has;
    }

    @Override
    List<Shaped> shape(String line, int start, int end, Writing writing) {
        return font.shape(line, start, end, writing);
    }

    @Override
    Glyph read(int id) throws RenderException {
        return hasColour(id)
                ? new Glyph(new Path2D.Float(), colourGlyph(id))
                : new Glyph(toEms.createTransformedShape(outline(id)), null);
    }

    /** In a font of bitmaps, a space has neither a picture nor an outline. */
    private Shape outline(int id) {
        return font.outline(id)
                .or(() -> face().hasColour() ? Optional.of(new Path2D.Float()) : Optional.empty())
                .orElseThrow(() -> new IllegalArgumentException(damagedAt(id)));
    }

    private boolean hasColour(int id) throws RenderException {
        try {
            return face().hasColour()
                    && !font.bounds(id).isEmpty()
                    && font.paint(id, new Size(1, 1)).isPresent();
        } catch (IOException e) {
            throw new RenderException(
                    Cause.UNSUPPORTED,
                    "colour glyphs need HarfBuzz's raster library, which did not load: " + e.getMessage());
        }
    }

    private ColourGlyph colourGlyph(int id) {
        Rectangle2D box = toEms.createTransformedShape(font.bounds(id)).getBounds2D();
        return new ColourGlyph(box, size -> {
            try {
                return font.paint(id, size).orElseThrow(() -> new IOException("glyph " + id + " was not painted"));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
    }
}
