package io.renderfarm.api.internal.text;

import java.util.HexFormat;
import java.util.Locale;

/** Colours as CSS writes them: a basic name, or 3, 4, 6 or 8 hexadecimal digits with alpha last. */
public final class Colours {
    /** What {@link #parse} takes, in words. */
    public static final String EXPECTS = "a colour such as white, #f80 or #ff880080";

    private Colours() {}

    /**
     * The colour as ARGB. The {@code #} may be left out, as shells and YAML read it as a comment.
     *
     * @throws IllegalArgumentException if the text is no colour
     */
    public static int parse(String text) {
        String word = text.strip().toLowerCase(Locale.ROOT);
        String digits = switch (word) {
            case "transparent", "none" -> "0000";
            case "black" -> "000";
            case "white" -> "fff";
            case "gray", "grey" -> "808080";
            case "silver" -> "c0c0c0";
            case "red" -> "f00";
            case "maroon" -> "800000";
            case "orange" -> "ffa500";
            case "gold" -> "ffd700";
            case "yellow" -> "ff0";
            case "olive" -> "808000";
            case "lime" -> "0f0";
            case "green" -> "008000";
            case "teal" -> "008080";
            case "cyan", "aqua" -> "0ff";
            case "blue" -> "00f";
            case "navy" -> "000080";
            case "purple" -> "800080";
            case "magenta", "fuchsia" -> "f0f";
            case "pink" -> "ffc0cb";
            case "brown" -> "a52a2a";
            default -> word.startsWith("#") ? word.substring(1) : word;
        };
        if (!digits.matches("[0-9a-f]{3,4}|[0-9a-f]{6}|[0-9a-f]{8}")) {
            throw new IllegalArgumentException("'" + text + "' is not " + EXPECTS);
        }
        String full = digits.length() <= 4 ? digits.replaceAll("[0-9a-f]", "$0$0") : digits;
        return Integer.rotateRight(HexFormat.fromHexDigits(full.length() == 6 ? full + "ff" : full), 8);
    }
}
