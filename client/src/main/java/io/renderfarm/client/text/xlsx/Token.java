package io.renderfarm.client.text.xlsx;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A piece of a number format's code.
 *
 * @param literal whether it is shown as it is
 */
record Token(String text, boolean literal) {
    private static final Pattern NEXT = Pattern.compile(
            "\"(?<quoted>[^\"]*)\"?|\\\\(?<escaped>.)|(?<space>_.)|\\*.|\\[\\$(?<currency>[^\\]-]*)[^]]*]"
                    + "|(?<code>\\[(?:h+|m+|s+|[<>=][^]]*)]|general|am/pm|a/p|e[+-]|y+|m+|d+|h+|s+|[0#?.,%/@;])"
                    + "|\\[[^]]*]|(?<other>.)",
            Pattern.CASE_INSENSITIVE | Pattern.DOTALL);

    /** The pieces of a code, without its colours and the characters that only fill a cell's width. */
    static List<Token> in(String code) {
        List<Token> tokens = new ArrayList<>();
        for (Matcher next = NEXT.matcher(code); next.find(); ) {
            for (String kind : List.of("quoted", "escaped", "currency", "other", "space", "code")) {
                if (next.group(kind) != null) {
                    tokens.add(new Token(kind.equals("space") ? " " : next.group(kind), !kind.equals("code")));
                }
            }
        }
        return tokens;
    }

    /** Whether it is a code that matches a regular expression, in any case. */
    boolean is(String pattern) {
        return !literal && text.matches("(?i)" + pattern);
    }

    /** Whether it stands for a digit. */
    boolean isPlace() {
        return !literal && "0#?".contains(text);
    }
}
