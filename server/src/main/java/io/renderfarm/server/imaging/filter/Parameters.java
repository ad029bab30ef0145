package io.renderfarm.server.imaging.filter;

import io.renderfarm.api.plugin.Parameter;
import java.util.Arrays;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.function.IntPredicate;

/** Kinds of parameter that several filters and scenes have. */
public final class Parameters {
    /** The longest side that an argument may ask for. */
    static final int MAX_SIDE = 1_000_000;

    private Parameters() {}

    /** One of an enum's constants, in lower case. */
    public static <E extends Enum<E>> Parameter<E> choice(String name, Class<E> type) {
        StringJoiner words = new StringJoiner(", ", "one of ", "");
        for (E constant : type.getEnumConstants()) {
            words.add(constant.name().toLowerCase(Locale.ROOT).replace('_', '-'));
        }
        return Parameter.of(
                name,
                words.toString(),
                text -> Enum.valueOf(type, text.toUpperCase(Locale.ROOT).replace('-', '_')));
    }

    public static Parameter<Boolean> flag(String name) {
        return Parameter.of(name, "yes or no", text -> switch (text.toLowerCase(Locale.ROOT)) {
            case "yes", "true" -> true;
            case "no", "false" -> false;
            default -> throw new IllegalArgumentException();
        });
    }

    static Parameter<Gravity> gravity(String fallback) {
        return Parameter.of("gravity", Gravity.EXPECTS, Gravity::parse).orElse(fallback);
    }

    /** Any text that is not blank. */
    static Parameter<String> text(String name, String expects) {
        return Parameter.of(name, expects, text -> {
            require(!text.isBlank());
            return text;
        });
    }

    /** Numbers with spaces or semicolons between them, as many as {@code count} allows. */
    static Parameter<double[]> numbers(String name, String expects, IntPredicate count) {
        Parameter<Double> number = Parameter.number(name, -1e6, 1e6);
        return Parameter.of(name, expects, text -> {
            double[] values = Arrays.stream(text.strip().split("[\\s;]+"))
                    .mapToDouble(number::parse)
                    .toArray();
            require(count.test(values.length));
            return values;
        });
    }

    /** For parsers, whose caller words the message. */
    public static void require(boolean valid) {
        if (!valid) {
            throw new IllegalArgumentException();
        }
    }
}
