package io.renderfarm.server.imaging.text;

import java.text.Normalizer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Replaces Arabic letters by the forms in which they join their neighbours, as Unicode's presentation blocks list them. */
final class ArabicJoining {
    private static final List<String> FORM_NAMES =
            List.of("ISOLATED FORM", "FINAL FORM", "INITIAL FORM", "MEDIAL FORM");
    private static final int JOINS_BEFORE = 1;
    private static final int JOINS_AFTER = 2;
    private static final char LAM = '\u0644';
    private static final String TATWEEL = "\u0640";

    private ArabicJoining() {}

    /** Built on first use. The key is a letter, or lam and alef; the index is a sum of the two flags, and 0 means no such form. */
    private static final class Forms {
        static final Map<String, char[]> OF = new HashMap<>();

        static {
            OF.put(TATWEEL, TATWEEL.repeat(4).toCharArray());
            add(0xfb50, 0xfbff);
            add(0xfe80, 0xfefc);
        }

        private static void add(int first, int last) {
            for (int form = first; form <= last; form++) {
                String name = Objects.toString(Character.getName(form), "");
                String letters = Normalizer.normalize(Character.toString(form), Normalizer.Form.NFKC);
                for (int i = 0; i < FORM_NAMES.size(); i++) {
                    if (name.endsWith(FORM_NAMES.get(i)) && (letters.length() == 1 || letters.charAt(0) == LAM)) {
                        OF.computeIfAbsent(letters, key -> new char[4])[i] = (char) form;
                    }
                }
            }
        }
    }

    static String join(String text) {
        if (text.chars().noneMatch(character -> character >= 0x620 && character <= 0x6ff)) {
            return text;
        }
        StringBuilder joined = new StringBuilder();
        boolean reaching = false;
        for (int i = 0, end; i < text.length(); i = end) {
            end = i + 2 <= text.length() && Forms.OF.containsKey(text.substring(i, i + 2)) ? i + 2 : i + 1;
            char[] forms = Forms.OF.get(text.substring(i, end));
            if (forms == null) {
                reaching &= isMark(text.charAt(i));
                joined.append(text.charAt(i));
            } else {
                boolean before = reaching && forms[JOINS_BEFORE] != 0;
                reaching = forms[JOINS_AFTER] != 0 && joinsBack(text, end);
                char form = forms[(before ? JOINS_BEFORE : 0) + (reaching ? JOINS_AFTER : 0)];
                joined.append(form == 0 ? text.substring(i, end) : String.valueOf(form));
            }
        }
        return joined.toString();
    }

    private static boolean joinsBack(String text, int from) {
        int i = from;
        while (i < text.length() && isMark(text.charAt(i))) {
            i++;
        }
        char[] forms = i < text.length() ? Forms.OF.get(text.substring(i, i + 1)) : null;
        return forms != null && forms[JOINS_BEFORE] != 0;
    }

    private static boolean isMark(char character) {
        return Character.getType(character) == Character.NON_SPACING_MARK;
    }
}
