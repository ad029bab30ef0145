package io.renderfarm.server.imaging.text;

import io.renderfarm.api.Cause;
import io.renderfarm.api.internal.font.FontFace;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.text.harfbuzz.HarfBuzzFont.Shaped;
import io.renderfarm.server.imaging.text.harfbuzz.HarfBuzzFont.Writing;
import java.awt.Shape;
import java.awt.geom.Path2D;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import org.apache.fontbox.ttf.CmapLookup;
import org.apache.fontbox.ttf.GlyphData;
import org.apache.fontbox.ttf.KerningSubtable;
import org.apache.fontbox.ttf.OTFParser;
import org.apache.fontbox.ttf.OpenTypeFont;
import org.apache.fontbox.ttf.TrueTypeCollection;
import org.apache.fontbox.ttf.TrueTypeFont;
import org.apache.pdfbox.io.RandomAccessReadBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A face where HarfBuzz does not load: a glyph for each character, from FontBox, which reads lazily and so takes turns.
 * It refuses all text that would come out wrong that way.
 */
final class PlainTypeface extends Typeface {
    /** Scripts whose letters stand side by side, each in one form. */
    private static final Set<String> PLAIN_SCRIPTS = Set.of(
            UnicodeRules.COMMON,
            "Latn",
            "Grek",
            "Cyrl",
            "Armn",
            "Geor",
            "Hebr",
            "Hani",
            "Hira",
            "Kana",
            "Bopo",
            "Hang",
            "Ethi",
            "Cher",
            "Cans",
            "Tfng",
            "Copt",
            "Runr",
            "Ogam",
            "Brai",
            "Yiii",
            "Vaii",
            "Lisu",
            "Olck");

    private static final String MIRRORED_PAIRS = "()[]{}<>«»‹›";
    private static final String INVISIBLE = "[\\p{Cf}\\x{fe00}-\\x{fe0f}]";

    private final boolean needsHarfBuzz;
    private final String whyNot;
    private final TrueTypeFont font;
    private final CmapLookup characters;
    private final @Nullable KerningSubtable kerning;

    /** Takes the reason why HarfBuzz did not load, for its refusals. */
    PlainTypeface(ByteBuffer file, FontFace face, int weight, String whyNot) throws IOException {
        super(face);
        this.whyNot = whyNot;
        needsHarfBuzz = face.hasColour() || weight > 0;
        byte[] bytes = new byte[file.limit()];
        file.get(0, bytes);
        font = bytes[0] == 't' && bytes[1] == 't'
                ? new TrueTypeCollection(new ByteArrayInputStream(bytes)).getFontByName(face.postScriptName())
                : new OTFParser().parse(new RandomAccessReadBuffer(bytes));
        font.setEnableGsub(false);
        characters = font.getUnicodeCmapLookup();
        kerning = font.getKerning() == null ? null : font.getKerning().getHorizontalKerningSubtable();
    }

    @Override
    boolean covers(String cluster, String script) {
        return visible(cluster).codePoints().allMatch(each -> characters.getGlyphId(each) != 0);
    }

    @Override
    synchronized List<Shaped> shape(String line, int start, int end, Writing writing) throws RenderException {
        String run = line.substring(start, end);
        List<Shaped> shaped = new ArrayList<>();
        for (UnicodeRules.Cluster cluster : Unicode.clusters(run)) {
            String text = visible(run.substring(cluster.start(), cluster.end()));
            if (!text.isEmpty()) {
                int id = characters.getGlyphId(single(text, cluster.script(), writing.rightToLeft()));
                if (kerning != null && !writing.rightToLeft() && !shaped.isEmpty()) {
                    Shaped left = shaped.remove(shaped.size() - 1);
                    shaped.add(new Shaped(
                            left.glyph(), left.cluster(), left.advance() + kerning.getKerning(left.glyph(), id), 0, 0));
                }
                shaped.add(new Shaped(id, start + cluster.start(), advance(id), 0, 0));
            }
        }
        if (writing.rightToLeft()) {
            Collections.reverse(shaped);
        }
        return shaped;
    }

    /** The one character to draw for a cluster. */
    private int single(String cluster, String script, boolean rightToLeft) throws RenderException {
        int character = cluster.codePointAt(0);
        int pair = rightToLeft ? MIRRORED_PAIRS.indexOf(character) : -1;
        if (needsHarfBuzz
                || !PLAIN_SCRIPTS.contains(script)
                || cluster.length() > Character.charCount(character)
                || Character.getType(character) == Character.NON_SPACING_MARK
                || (rightToLeft && pair < 0 && Character.isMirrored(character))) {
            throw new RenderException(
                    Cause.UNSUPPORTED,
                    "the text at " + MissingLetterException.describe(character)
                            + " needs HarfBuzz, which did not load: " + whyNot);
        }
        return pair < 0 ? character : MIRRORED_PAIRS.charAt(pair ^ 1);
    }

    private static String visible(String cluster) {
        return Normalizer.normalize(cluster.replaceAll(INVISIBLE, ""), Normalizer.Form.NFC);
    }

    private int advance(int id) {
        try {
            return font.getAdvanceWidth(id);
        } catch (IOException | RuntimeException e) {
            throw new IllegalArgumentException(damagedAt(id), e);
        }
    }

    @Override
    Glyph read(int id) {
        try {
            return new Glyph(toEms.createTransformedShape(outline(id)), null);
        } catch (IOException | RuntimeException e) {
            throw new IllegalArgumentException(damagedAt(id), e);
        }
    }

    private Shape outline(int id) throws IOException {
        if (font instanceof OpenTypeFont open && open.isPostScript()) {
            return open.getCFF().getFont().getType2CharString(id).getPath();
        }
        GlyphData data = font.getGlyph().getGlyph(id);
        return data == null ? new Path2D.Float() : data.getPath();
    }
}
