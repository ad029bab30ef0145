package io.renderfarm.client.text.xlsx;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A piece of a number format's code.
 *
 * @param literal whether it is shown as it is
 */
record Token(String text, boolean literal) {
    private static final Pattern NEXT = Pattern.compile(
            "\"(?<quoted>[^\"]*)\"?|\\\\(?<escaped>.)|(?<space>_.)|\\*.|\\[\\$(?<currency>[^\\]-]*)(?<region>-[^]]*)?]"
                    + "|\\[(?:black|blue|cyan|green|magenta|red|white|yellow|color ?\\d+)]"
                    + "|(?<code>\\[[^]]*]|general|am/pm|a/p|上午/下午|e[+-](?=[0#?])|b[12]|a{3,}|y+|m+|d+|h+|s+|g+|e+|b+"
                    + "|[0#?.,%/@;a-z\\p{IsThai}&&[^฿]])|(?<other>.)",
            Pattern.CASE_INSENSITIVE | Pattern.DOTALL);

    /** Every cell asks the same few questions. */
    private static final Map<String, Pattern> QUESTIONS = new ConcurrentHashMap<>();

    /**
     * The pieces of a code, without its colours and the characters that only fill a cell's width. The language in
     * {@code [$€-407]} becomes a code of its own, {@code [$-407]}.
     */
    static List<Token> in(String code) {
        List<Token> tokens = new ArrayList<>();
        for (Matcher next = NEXT.matcher(code); next.find(); ) {
            for (String kind : List.of("quoted", "escaped", "currency", "other", "space", "code")) {
                if (next.group(kind) != null) {
                    tokens.add(new Token(kind.equals("space") ? " " : next.group(kind), !kind.equals("code")));
                }
            }
            if (next.group("region") != null) {
                tokens.add(new Token("[$" + next.group("region") + "]", false));
            }
        }
        return tokens;
    }

    /** Whether it is a code that matches a regular expression, in any case. */
    boolean is(String pattern) {
        return !literal
                && QUESTIONS
                        .computeIfAbsent(
                                pattern, first -> Pattern.compile(pattern, Pattern.CASE_INSENSITIVE | Pattern.DOTALL))
                        .matcher(text)
                        .matches();
    }

    /** Whether it stands for a digit. */
    boolean isPlace() {
        return !literal && "0#?".contains(text);
    }
}
