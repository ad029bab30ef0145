package io.renderfarm.server.imaging.filter;

import io.renderfarm.api.internal.text.Nearest;
import io.renderfarm.api.plugin.Arguments;
import io.renderfarm.api.plugin.Parameter;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A filter's arguments matched to its parameters, all of them checked. */
final class BoundArguments implements Arguments {
    private static final Pattern NAMED = Pattern.compile("([A-Za-z][\\w-]*)\\s*=(.*)", Pattern.DOTALL);
    private static final Pattern NUMBERS = Pattern.compile("[-+.\\d\\s;%]+");

    private final Map<String, Parameter<?>> parameters = new LinkedHashMap<>();
    private final Map<String, String> values = new HashMap<>();

    /** Throws {@link IllegalArgumentException}, saying what is expected, for a wrong, missing or surplus argument. */
    BoundArguments(FilterType type, List<String> arguments) {
        for (Parameter<?> parameter : type.parameters()) {
            parameters.put(parameter.name(), parameter);
        }
        Deque<String> unnamed = new ArrayDeque<>();
        for (String argument : arguments) {
            Matcher named = NAMED.matcher(argument);
            if (!named.matches() || !parameters.containsKey(spelling(named.group(1)))) {
                unnamed.add(argument);
            } else if (values.put(spelling(named.group(1)), named.group(2)) != null) {
                throw new IllegalArgumentException(named.group(1) + " is given twice");
            }
        }
        if (type.takesList()) {
            joinLeadingNumbers(unnamed);
        }
        for (Parameter<?> parameter : parameters.values()) {
            bind(parameter, unnamed);
        }
        if (!unnamed.isEmpty()) {
            refuseUnknownName(unnamed.element());
            String takes = parameters.isEmpty() ? "no arguments" : String.join(", ", parameters.keySet());
            throw new IllegalArgumentException(
                    "'" + unnamed.element() + "' is one argument too many; it takes " + takes);
        }
    }

    private static void joinLeadingNumbers(Deque<String> unnamed) {
        List<String> numbers = new ArrayList<>();
        while (!unnamed.isEmpty() && NUMBERS.matcher(unnamed.element()).matches()) {
            numbers.add(unnamed.remove());
        }
        if (!numbers.isEmpty()) {
            unnamed.push(String.join(" ", numbers));
        }
    }

    private void bind(Parameter<?> parameter, Deque<String> unnamed) {
        String value = values.containsKey(parameter.name()) ? values.get(parameter.name()) : unnamed.poll();
        if (value == null) {
            value = parameter
                    .fallback()
                    .orElseThrow(() -> new IllegalArgumentException(
                            parameter.name() + " is missing: give " + parameter.expects()));
        } else {
            try {
                parameter.parse(value);
            } catch (IllegalArgumentException e) {
                refuseUnknownName(value);
                throw e;
            }
        }
        values.put(parameter.name(), value);
    }

    private void refuseUnknownName(String argument) {
        Matcher named = NAMED.matcher(argument);
        if (named.matches() && !parameters.isEmpty()) {
            throw new IllegalArgumentException("there is no parameter '" + named.group(1) + "'; "
                    + Nearest.hint(named.group(1), parameters.keySet()));
        }
    }

    private String spelling(String name) {
        return parameters.containsKey(name) ? name : name.replace("color", "colour");
    }

    @Override
    public <T> T get(Parameter<T> parameter) {
        String value = values.get(parameter.name());
        if (value == null) {
            throw new IllegalArgumentException("the filter does not declare its parameter '" + parameter.name() + "'");
        }
        return parameter.parse(value);
    }
}
