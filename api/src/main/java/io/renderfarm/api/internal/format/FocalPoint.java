package io.renderfarm.api.internal.format;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The point of an upright picture that a crop should keep, as shares of its width and height from the top left. */
public record FocalPoint(double across, double down) {
    /**
     * Reads two shares, each from 0 to 1 or a percentage.
     *
     * @throws IllegalArgumentException with a message for users
     */
    public static FocalPoint parse(String text) {
        Matcher pair =
                Pattern.compile("(\\d*\\.?\\d+)(%?)[\\s,;:]+(\\d*\\.?\\d+)(%?)").matcher(text.strip());
        if (pair.matches() && share(pair, 1) <= 1 && share(pair, 3) <= 1) {
            return new FocalPoint(share(pair, 1), share(pair, 3));
        }
        throw new IllegalArgumentException("the focus '" + text
                + "' is not a point; write how far across and down it is, as in 30% 60% or 0.3 0.6");
    }

    private static double share(Matcher pair, int group) {
        return Double.parseDouble(pair.group(group)) / (pair.group(group + 1).isEmpty() ? 1 : 100);
    }
}
