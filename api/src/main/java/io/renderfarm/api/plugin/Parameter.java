package io.renderfarm.api.plugin;

import io.renderfarm.api.internal.text.Colours;
import java.math.BigDecimal;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One parameter of a filter. Users give values in order or as {@code name=value}, and a wrong one is refused before a
 * job starts. Instances are immutable.
 *
 * @param <T> the type of its value
 */
public final class Parameter<T> {
    private final String name;
    private final String expects;
    private final Function<String, T> parser;
    private final @Nullable String fallback;

    private Parameter(String name, String expects, Function<String, T> parser, @Nullable String fallback) {
        this.name = name;
        this.expects = expects;
        this.parser = parser;
        this.fallback = fallback;
    }

    /**
     * A parameter of any type.
     *
     * @param expects the values that it takes, in words that follow "must be"
     * @param parser throws {@link IllegalArgumentException} for any other value
     */
    public static <T> Parameter<T> of(String name, String expects, Function<String, T> parser) {
        return new Parameter<>(name, expects, parser, null);
    }

    /** A decimal number within bounds, both included. */
    public static Parameter<Double> number(String name, double min, double max) {
        return of(
                name,
                "a number from " + plain(min) + " to " + plain(max),
                text -> within(new BigDecimal(text).doubleValue(), min, max));
    }

    /** A whole number within bounds, both included. */
    public static Parameter<Integer> integer(String name, int min, int max) {
        return of(name, "a whole number from " + min + " to " + max, text ->
                (int) within(Integer.parseInt(text), min, max));
    }

    /** A colour by name or in hexadecimal, whose value is ARGB. */
    public static Parameter<Integer> colour(String name) {
        return of(name, Colours.EXPECTS, Colours::parse);
    }

    /** This parameter made optional, with its default as a user would write it. */
    public Parameter<T> orElse(String fallback) {
        return new Parameter<>(name, expects, parser, fallback);
    }

    /** What users write before the {@code =}. */
    public String name() {
        return name;
    }

    /** The values that it takes, in words. */
    public String expects() {
        return expects;
    }

    /** The default, if the parameter is optional. */
    public Optional<String> fallback() {
        return Optional.ofNullable(fallback);
    }

    /**
     * Reads a value.
     *
     * @throws IllegalArgumentException if it is not what the parameter expects
     */
    public T parse(String text) {
        try {
            return parser.apply(text);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(name + " must be " + expects + ", not '" + text + "'", e);
        }
    }

    private static double within(double value, double min, double max) {
        if (value < min || value > max) {
            throw new IllegalArgumentException("out of range");
        }
        return value;
    }

    private static String plain(double number) {
        return Double.isFinite(number)
                ? BigDecimal.valueOf(number).stripTrailingZeros().toPlainString()
                : String.valueOf(number);
    }
}
