package io.renderfarm.api.internal.font;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One font as a user names it.
 *
 * @param weight from 1 to 1000, or 0 if none was asked for
 */
public record FontName(String name, int weight) {
    private static final Pattern BUILT_IN = Pattern.compile("(sans|serif|mono|condensed)(-bold)?(-italic)?");
    private static final Pattern FILE = Pattern.compile("(?is)(.+\\.(?:[to]t[fc]|woff2?))(?:#(.+))?");

    /** Variable fonts are often named for their axes, as in {@code Font[wdth,wght].ttf}. */
    private static final Pattern COMMA_OUTSIDE_BRACKETS = Pattern.compile(",(?![^\\[]*])");

    /** Where a font comes from. */
    public enum Kind {
        /** Every worker carries it. */
        BUILT_IN,
        FILE,
        /** It is installed where the client runs. */
        FAMILY
    }

    /**
     * The fonts in text that separates them with commas.
     *
     * @param exists whether there is a file of some name, in which case a comma is part of that name
     */
    public static List<FontName> list(String text, int weight, Predicate<String> exists) {
        FontName whole = new FontName(text, weight);
        if (whole.kind() == Kind.FILE && text.contains(",") && exists.test(whole.asset())) {
            return List.of(whole);
        }
        return Arrays.stream(COMMA_OUTSIDE_BRACKETS.split(text))
                .filter(part -> !part.isBlank())
                .map(part -> new FontName(part.strip(), weight))
                .toList();
    }

    public Kind kind() {
        if (BUILT_IN.matcher(name).matches()) {
            return Kind.BUILT_IN;
        }
        return FILE.matcher(name).matches() ? Kind.FILE : Kind.FAMILY;
    }

    /** The name under which its file travels with a task. That of a file is its path as written. */
    public String asset() {
        Matcher file = FILE.matcher(name);
        return file.matches() ? file.group(1) : name + "@" + weight;
    }

    /** The name or number of the face that is wanted from that file, or nothing for the first. */
    public String face() {
        Matcher file = FILE.matcher(name);
        return !file.matches() ? name : file.group(2) == null ? "" : file.group(2);
    }
}
