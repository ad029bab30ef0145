package io.renderfarm.server.imaging.text;

import java.awt.Shape;
import java.awt.geom.AffineTransform;
import java.awt.geom.Path2D;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntBinaryOperator;
import org.apache.fontbox.ttf.CmapLookup;
import org.apache.fontbox.ttf.GlyphData;
import org.apache.fontbox.ttf.KerningSubtable;
import org.apache.fontbox.ttf.KerningTable;
import org.apache.fontbox.ttf.OTFParser;
import org.apache.fontbox.ttf.OpenTypeFont;
import org.apache.fontbox.ttf.TTFTable;
import org.apache.pdfbox.io.RandomAccessReadBuffer;

/** One font file, measured in ems with y pointing down. FontBox reads lazily, so calls into it take turns. */
public final class Typeface {
    /** A letter's outline, which nobody changes, and how far it moves the pen. */
    record Glyph(int id, Shape outline, double advance) {}

    private final OpenTypeFont font;
    private final CmapLookup characters;
    private final double em;
    private final double ascent;
    private final double descent;
    private final IntBinaryOperator kerning;
    private final Map<Integer, Glyph> glyphs = new HashMap<>();

    Typeface(byte[] file) throws IOException {
        font = new OTFParser().parse(new RandomAccessReadBuffer(file));
        font.setEnableGsub(false);
        characters = font.getUnicodeCmapLookup();
        em = Math.max(1, font.getUnitsPerEm());
        ascent = font.getHorizontalHeader().getAscender() / em;
        descent = -font.getHorizontalHeader().getDescender() / em;
        kerning = kerning(font);
    }

    private static IntBinaryOperator kerning(OpenTypeFont font) throws IOException {
        TTFTable positions = font.getTableMap().get("GPOS");
        PairKerning pairs = positions == null ? null : new PairKerning(font.getTableBytes(positions));
        if (pairs != null && !pairs.isEmpty()) {
            return pairs::between;
        }
        KerningTable table = font.getKerning();
        KerningSubtable legacy = table == null ? null : table.getHorizontalKerningSubtable();
        return legacy == null ? (left, right) -> 0 : legacy::getKerning;
    }

    double ascent() {
        return ascent;
    }

    double descent() {
        return descent;
    }

    boolean has(int codePoint) {
        return characters.getGlyphId(codePoint) != 0;
    }

    double kerning(Glyph left, Glyph right) {
        return kerning.applyAsInt(left.id, right.id) / em;
    }

    synchronized Glyph glyph(int codePoint) {
        return glyphs.computeIfAbsent(characters.getGlyphId(codePoint), id -> {
            try {
                return new Glyph(id, outline(id), font.getAdvanceWidth(id) / em);
            } catch (IOException | RuntimeException e) {
                throw new IllegalArgumentException("the font is damaged at " + Shaper.describe(codePoint), e);
            }
        });
    }

    private Shape outline(int id) throws IOException {
        Shape path;
        if (font.isPostScript()) {
            path = font.getCFF().getFont().getType2CharString(id).getPath();
        } else {
            GlyphData data = font.getGlyph().getGlyph(id);
            path = data == null ? new Path2D.Float() : data.getPath();
        }
        return AffineTransform.getScaleInstance(1 / em, -1 / em).createTransformedShape(path);
    }
}
