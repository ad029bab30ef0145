package io.renderfarm.client.text;

import io.renderfarm.api.internal.text.Secrets;

/** Keeps what a message quotes short, by leaving out its middle. */
public final class Excerpt {
    private static final int LONGEST_VALUE = 200;

    /** Room for a few paths and the words between them. */
    private static final int LONGEST_MESSAGE = 1_000;

    private Excerpt() {}

    /** A path, URL or cell that a message quotes. */
    public static String ofValue(String value) {
        return cut(value, LONGEST_VALUE);
    }

    /** A whole message, which starts with the place and ends with the cause, whatever it quotes between them. */
    public static String ofMessage(String message) {
        return message.length() <= LONGEST_MESSAGE ? message : cut(message, LONGEST_MESSAGE / 2);
    }

    private static String cut(String text, int most) {
        if (text.length() <= most) {
            return text;
        }
        // First, as half of a URL no longer shows which of its parts are secret.
        String safe = Secrets.hide(text);
        int characters = safe.codePointCount(0, safe.length());
        if (characters <= most) {
            return safe;
        }
        int each = most / 2 - 20;
        return safe.substring(0, safe.offsetByCodePoints(0, each))
                + "[... " + Units.count(characters - 2 * each) + " characters ...]"
                + safe.substring(safe.offsetByCodePoints(safe.length(), -each));
    }
}
