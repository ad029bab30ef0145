package io.renderfarm.api.internal.text;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a number with a unit. Throws IllegalArgumentException with a message for users. */
public final class Quantities {
    private static final Pattern QUANTITY = Pattern.compile("(\\d[\\d_]*(?:\\.\\d+)?)\\s*([a-z]*)");

    private Quantities() {}

    /** Reads bytes: {@code 500MB} counts in thousands, {@code 512MiB} and the JVM's {@code 512m} in 1024s. */
    public static long parseBytes(String text) {
        Map<String, Long> factors = new HashMap<>(Map.of("", 1L, "b", 1L));
        for (int i = 0; i < 4; i++) {
            char prefix = "kmgt".charAt(i);
            factors.put(String.valueOf(prefix), 1L << (10 * (i + 1)));
            factors.put(prefix + "ib", 1L << (10 * (i + 1)));
            factors.put(prefix + "b", (long) Math.pow(1000, i + 1));
        }
        return parse(text, factors, "a size such as 500MB or 4GB");
    }

    /** The factors are by unit, in lower case. */
    public static long parse(String text, Map<String, Long> factors, String expected) {
        Matcher parts = QUANTITY.matcher(text.strip().toLowerCase(Locale.ROOT));
        Long factor = parts.matches() ? factors.get(parts.group(2)) : null;
        if (factor == null) {
            throw new IllegalArgumentException("'" + text + "' is not " + expected);
        }
        BigDecimal value = new BigDecimal(parts.group(1).replace("_", "")).multiply(BigDecimal.valueOf(factor));
        if (value.compareTo(BigDecimal.valueOf(Long.MAX_VALUE)) > 0) {
            throw new IllegalArgumentException("'" + text + "' is too large");
        }
        return value.setScale(0, RoundingMode.UP).longValue();
    }
}
