package io.renderfarm.server.imaging.format.svg;

import java.util.Locale;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** An SVG's text with the physical lengths in its tags and style sheets given in pixels. What it shows as text stays. */
final class SvgText {
    private static final Map<String, Double> PIXELS = Map.of(
            "", 1.0, "px", 1.0, "in", 96.0, "cm", 96 / 2.54, "mm", 96 / 25.4, "pt", 96 / 72.0, "pc", 16.0, "em", 16.0,
            "ex", 8.0);

    private static final String NUMBER = "(?:\\d++\\.?+\\d*+|\\.\\d++)(?:[eE][+-]?\\d++)?+";
    private static final Pattern LENGTH = Pattern.compile("\\+?(" + NUMBER + ")([a-z]*+)");
    private static final Pattern PHYSICAL = Pattern.compile("(?<![\\w.#])(" + NUMBER + ")(in|cm|mm|pt|pc)\\b");

    /** An attribute or a CSS property that takes lengths, with its value. */
    private static final Pattern MEASURE = Pattern.compile("(?<![\\w-])(?:[cdfr]?[xy]|[xy][12]|f?r|width|height|font"
            + "|font-size|stroke-(?:width|dasharray|dashoffset)|(?:letter|word)-spacing|baseline-shift|textLength"
            + "|startOffset|marker(?:Width|Height)|ref[XY])\\s*+(?:=\\s*+[\"']|:)[^\"';{}<>]*+");

    /** libxml2's own limit. librsvg recurses on nested groups, and would overflow its stack. */
    private static final int DEEPEST = 256;

    private static final int LARGEST_EXPANSION = 64 << 20;

    private final String source;
    private final StringBuilder rewritten;
    private String rootTag = "";
    private int rootAt;
    private int deepest;
    private String declarations = "";

    SvgText(String source) {
        this.source = source;
        rewritten = new StringBuilder(source.length() + 256);
        int depth = 0;
        boolean inStyle = false;
        for (int at = 0, end; at < source.length(); at = end) {
            end = endOfToken(at);
            boolean tag = source.charAt(at) == '<' && end - at > 2 && "!?".indexOf(source.charAt(at + 1)) < 0;
            String token = source.substring(at, end);
            if (tag && rootTag.isEmpty()) {
                rootTag = token;
                rootAt = rewritten.length();
            } else {
                rewritten.append(tag || inStyle ? inPixels(token) : token);
            }
            if (tag) {
                boolean opens = token.charAt(1) != '/' && !token.endsWith("/>");
                depth += opens ? 1 : token.charAt(1) == '/' ? -1 : 0;
                deepest = Math.max(deepest, depth);
                inStyle = opens && (name(token).equals("style") || name(token).endsWith(":style"));
            } else if (token.startsWith("<!DOCTYPE")) {
                declarations = token;
            }
        }
    }

    /** A length in CSS pixels, or 0 if it is a percentage or no length. */
    static double pixels(String length) {
        Matcher parts = LENGTH.matcher(length.strip().toLowerCase(Locale.ROOT));
        double pixels = parts.matches() ? inPixels(parts) : 0;
        return Double.isFinite(pixels) ? pixels : 0;
    }

    String rootTag() {
        return rootTag;
    }

    int length() {
        return source.length();
    }

    String withRootAttributes(CharSequence attributes) {
        if (rootTag.isEmpty()) {
            return source;
        }
        return rewritten.substring(0, rootAt)
                + "<" + name(rootTag) + inPixels(attributes.toString()) + (rootTag.endsWith("/>") ? "/>" : ">")
                + rewritten.substring(rootAt);
    }

    /** Whether it nests no deeper than the parser allows, and its entities are few, plain strings. */
    boolean isTame() {
        boolean plain = declarations.indexOf('&') < 0
                && declarations.indexOf('%') < 0
                && declarations.replace("<!", "").indexOf('<') < 0;
        long uses = declarations.isEmpty()
                ? 0
                : source.chars().filter(c -> c == '&').count();
        return deepest <= DEEPEST && plain && uses * declarations.length() <= LARGEST_EXPANSION;
    }

    private static String inPixels(String markup) {
        return MEASURE.matcher(markup)
                .replaceAll(measure -> Matcher.quoteReplacement(
                        PHYSICAL.matcher(measure.group()).replaceAll(length -> (float) inPixels(length) + "px")));
    }

    private static double inPixels(MatchResult length) {
        return Double.parseDouble(length.group(1)) * PIXELS.getOrDefault(length.group(2), 0.0);
    }

    private static String name(String tag) {
        int end = 1;
        while (end < tag.length() && tag.charAt(end) > ' ' && "/>".indexOf(tag.charAt(end)) < 0) {
            end++;
        }
        return tag.substring(1, end);
    }

    /** A token is a tag, a comment, a declaration, or the text between them. */
    private int endOfToken(int at) {
        if (source.charAt(at) != '<') {
            int next = source.indexOf('<', at);
            return next < 0 ? source.length() : next;
        } else if (source.startsWith("<!--", at)) {
            return after("-->", at + 4);
        } else if (source.startsWith("<![CDATA[", at)) {
            return after("]]>", at);
        } else if (source.startsWith("<?", at)) {
            return after("?>", at);
        }
        boolean inSubset = false;
        for (int next = at + 1; next < source.length(); ) {
            char c = source.charAt(next);
            if (c == '>' && !inSubset) {
                return next + 1;
            } else if (c == '"' || c == '\'') {
                next = after(String.valueOf(c), next + 1);
            } else if (inSubset && source.startsWith("<!--", next)) {
                next = after("-->", next + 4);
            } else {
                inSubset = c == '[' || (inSubset && c != ']');
                next++;
            }
        }
        return source.length();
    }

    private int after(String end, int from) {
        int at = source.indexOf(end, from);
        return at < 0 ? source.length() : at + end.length();
    }
}
