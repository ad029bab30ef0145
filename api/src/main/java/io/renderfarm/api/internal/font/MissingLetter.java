package io.renderfarm.api.internal.font;

import java.util.Locale;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The words in which a worker says that no font has a character, and from which the client learns which. */
public final class MissingLetter {
    private static final String ADVICE = "; name a font file or family that has it";
    private static final Pattern ENDING = Pattern.compile("\\(U\\+(10[0-9A-F]{4}|[0-9A-F]{4,5})\\)" + ADVICE + "$");

    private MissingLetter() {}

    public static String reason(int character) {
        return "the font has no " + describe(character) + ADVICE;
    }

    /** The character, if a message ends with such a reason. */
    public static OptionalInt in(String message) {
        Matcher ending = ENDING.matcher(message);
        return ending.find() ? OptionalInt.of(Integer.parseInt(ending.group(1), 16)) : OptionalInt.empty();
    }

    public static String describe(int character) {
        return String.format(Locale.ROOT, "'%s' (U+%04X)", Character.toString(character), character);
    }
}
