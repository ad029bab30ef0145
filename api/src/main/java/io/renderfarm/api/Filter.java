package io.renderfarm.api;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The description of one step of a filter chain. Workers hold the code; only this crosses the wire.
 *
 * @param name the filter's name, as {@code renderfarm filters} lists it
 * @param arguments values in order, or as {@code parameter=value}
 */
public record Filter(String name, List<String> arguments) implements Serializable {
    public Filter {
        requireNonNull(name, "name");
        arguments = List.copyOf(arguments);
    }

    /** A filter with its arguments taken as they are, with no quoting. */
    public static Filter of(String name, String... arguments) {
        return new Filter(name, List.of(arguments));
    }

    /**
     * Reads the command line's form, {@code name} or {@code name=a,b}. A value in double quotes may hold commas and
     * outer spaces, and a doubled quote in it stands for one.
     *
     * @throws IllegalArgumentException if there is no name or a quote is not closed
     */
    public static Filter parse(String text) {
        int equals = text.indexOf('=');
        String name = (equals < 0 ? text : text.substring(0, equals)).strip();
        if (name.isEmpty()) {
            throw new IllegalArgumentException("filter '" + text + "' has no name; write name or name=a,b");
        }
        String rest = equals < 0 ? "" : text.substring(equals + 1);
        return new Filter(name, rest.isBlank() ? List.of() : split(rest));
    }

    private static List<String> split(String text) {
        Matcher quoted = Pattern.compile("\\s*([\\w-]+=)?\"((?:[^\"]++|\"\")*+)(\")?\\s*")
                .matcher(text);
        List<String> arguments = new ArrayList<>();
        for (int start = 0, end; start <= text.length(); start = end + 1) {
            if (quoted.region(start, text.length()).lookingAt()) {
                end = quoted.end();
                if (quoted.group(3) == null || (end < text.length() && text.charAt(end) != ',')) {
                    throw new IllegalArgumentException("a quoted value must end with a quote: " + text);
                }
                arguments.add(
                        Objects.toString(quoted.group(1), "") + quoted.group(2).replace("\"\"", "\""));
            } else {
                int comma = text.indexOf(',', afterColour(text, start));
                end = comma < 0 ? text.length() : comma;
                arguments.add(text.substring(start, end).strip());
            }
        }
        return arguments;
    }

    /** The commas of an {@code rgb()} that starts an argument do not end it. */
    private static int afterColour(String text, int start) {
        if (text.indexOf('(', start) < 0) {
            return start;
        }
        Matcher colour =
                Pattern.compile("(?i)\\s*([\\w-]+=)?rgba?\\([\\d\\s.,%/]*\\)").matcher(text);
        return colour.region(start, text.length()).lookingAt() ? colour.end() : start;
    }

    /** The form that {@link #parse} reads. */
    @Override
    public String toString() {
        StringJoiner text = new StringJoiner(",", name + "=", "").setEmptyValue(name);
        for (String value : arguments) {
            boolean plain =
                    !value.isEmpty() && value.equals(value.strip()) && !value.contains(",") && !value.contains("\"");
            text.add(plain ? value : '"' + value.replace("\"", "\"\"") + '"');
        }
        return text.toString();
    }
}
