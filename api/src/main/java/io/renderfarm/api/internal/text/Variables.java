package io.renderfarm.api.internal.text;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Text with <code>{names}</code> in it. A doubled brace stands for one, and a value is never read for names again. */
public final class Variables {
    private static final Pattern TOKEN = Pattern.compile("\\{\\{|}}|\\{([^{}\\n]+)}");

    private Variables() {}

    /** The names that the text uses, in order and each once. */
    public static Set<String> in(String text) {
        Set<String> names = new LinkedHashSet<>();
        for (Matcher token = TOKEN.matcher(text); token.find(); ) {
            if (token.group(1) != null) {
                names.add(token.group(1));
            }
        }
        return names;
    }

    /** The start of a message about what a template became: the data columns that it uses, or nothing if it uses none. */
    public static String blame(String template) {
        List<String> columns = in(template).stream()
                .filter(name -> !name.equals("frame"))
                .map(name -> "'" + name + "'")
                .toList();
        return columns.isEmpty()
                ? ""
                : (columns.size() == 1 ? "column " : "columns ") + String.join(", ", columns) + ": ";
    }

    /**
     * The text with each name replaced by its value.
     *
     * @throws IllegalArgumentException if a name has no value
     */
    public static String fill(String text, Map<String, String> values) {
        return TOKEN.matcher(text).replaceAll(token -> {
            String name = token.group(1);
            String value = name == null ? token.group().substring(1) : values.get(name);
            if (value == null) {
                String hint = values.isEmpty()
                        ? "write {{ and }} for braces"
                        : Nearest.hint(token.group(1), new TreeSet<>(values.keySet()));
                throw new IllegalArgumentException("there is no variable " + token.group() + "; " + hint);
            }
            return Matcher.quoteReplacement(value);
        });
    }
}
