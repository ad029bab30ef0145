package io.renderfarm.api.internal.text;

import java.util.HexFormat;
import java.util.stream.Collectors;

/** Makes text from users and peers safe to show. */
public final class Printable {
    private Printable() {}

    /**
     * The text on one line, with every character that a terminal would obey written as an escape such as {@code \x1b}:
     * controls, line breaks, and the marks that reverse the direction of writing. A URL in it loses its {@link Secrets}.
     */
    public static String of(String given) {
        String text = Secrets.hide(given);
        StringBuilder safe = new StringBuilder(text.length());
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (Character.isISOControl(c)) {
                safe.append("\\x").append(HexFormat.of().toHexDigits((byte) c));
            } else if ((c >= 0x2028 && c <= 0x202e) || (c >= 0x2066 && c <= 0x2069)) {
                safe.append('\\').append('u').append(HexFormat.of().toHexDigits(c));
            } else {
                safe.append(c);
            }
        }
        return safe.toString();
    }

    /** As one word for a shell, which people paste it into. */
    public static String forShell(String word) {
        return of(word.matches("[\\w=,.:%/+-]+") ? word : "'" + word.replace("'", "'\\''") + "'");
    }

    /** As {@link #of}, for a message of several lines: its line feeds stay. */
    public static String lines(String text) {
        return text.lines().map(Printable::of).collect(Collectors.joining("\n"));
    }
}
