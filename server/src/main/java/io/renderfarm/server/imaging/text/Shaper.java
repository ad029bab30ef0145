package io.renderfarm.server.imaging.text;

import java.text.Bidi;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** Chooses the glyph for each character of a paragraph. What it cannot draw rightly, it refuses. */
final class Shaper {
    /** Scripts whose letters reorder or stack by rules in the font. */
    private static final Set<String> UNSHAPED = Set.of(
            "DEVANAGARI",
            "BENGALI",
            "GURMUKHI",
            "GUJARATI",
            "ORIYA",
            "TAMIL",
            "TELUGU",
            "KANNADA",
            "MALAYALAM",
            "SINHALA",
            "TIBETAN",
            "MYANMAR",
            "KHMER",
            "MONGOLIAN",
            "SYRIAC",
            "NKO",
            "BALINESE",
            "JAVANESE");

    private static final String MIRRORED_PAIRS = "()[]{}<>«»‹›";

    /**
     * A glyph in reading order.
     *
     * @param level its embedding level in the Unicode bidirectional algorithm; odd runs right to left
     */
    record Letter(int codePoint, Typeface face, Typeface.Glyph glyph, byte level) {
        boolean isMark() {
            return Character.getType(codePoint) == Character.NON_SPACING_MARK;
        }

        double kerningBefore(Letter next) {
            return face.equals(next.face) && level % 2 == 0 ? face.kerning(glyph, next.glyph) : 0;
        }
    }

    private Shaper() {}

    /** Throws {@link IllegalArgumentException}, naming the character, if one cannot be drawn. */
    static List<Letter> shape(String paragraph, Typeface face) {
        String text = ArabicJoining.join(
                Normalizer.normalize(paragraph, Normalizer.Form.NFC).replace('\t', ' '));
        Bidi bidi = Bidi.requiresBidi(text.toCharArray(), 0, text.length())
                ? new Bidi(text, Bidi.DIRECTION_DEFAULT_LEFT_TO_RIGHT)
                : null;
        List<Letter> letters = new ArrayList<>();
        for (int i = 0; i < text.length(); i = text.offsetByCodePoints(i, 1)) {
            int character = text.codePointAt(i);
            if (!isInvisible(character)) {
                byte level = bidi == null ? 0 : (byte) bidi.getLevelAt(i);
                int pair = level % 2 == 0 ? -1 : MIRRORED_PAIRS.indexOf(character);
                int drawn = pair < 0 ? character : MIRRORED_PAIRS.charAt(pair ^ 1);
                Typeface owner = owner(drawn, face);
                letters.add(new Letter(character, owner, owner.glyph(drawn), level));
            }
        }
        return letters;
    }

    private static boolean isInvisible(int character) {
        int type = Character.getType(character);
        boolean variationSelector = character >= 0xfe00 && character <= 0xfe0f;
        return type == Character.CONTROL || type == Character.FORMAT || variationSelector;
    }

    private static Typeface owner(int character, Typeface face) {
        if (character > 0x6ff
                && UNSHAPED.contains(Character.UnicodeScript.of(character).name())) {
            throw new IllegalArgumentException(
                    "the script of " + describe(character) + " cannot be set; supply that text as a picture");
        }
        Typeface owner = face.has(character) ? face : FontChoice.fallback();
        if (!owner.has(character)) {
            throw new IllegalArgumentException(
                    "the font has no " + describe(character) + "; name a font file that has it");
        }
        return owner;
    }

    static String describe(int character) {
        return String.format(Locale.ROOT, "'%s' (U+%04X)", Character.toString(character), character);
    }
}
