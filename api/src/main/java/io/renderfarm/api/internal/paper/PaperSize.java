package io.renderfarm.api.internal.paper;

import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** In points of 1/72 inch. */
public record PaperSize(double width, double height) {
    public static final double POINTS_IN_MM = 72 / 25.4;

    private static final Pattern NAMED =
            Pattern.compile("(?:([ab])(\\d|10)|(letter|legal|tabloid))(?:[ -]+(portrait|landscape))?");
    private static final Pattern SIDES =
            Pattern.compile("(\\d{1,5}(?:\\.\\d+)?) ?[x×] ?(\\d{1,5}(?:\\.\\d+)?) ?(mm|cm|in)");

    /** A name such as A4 or letter, upright unless the word landscape follows. */
    public static Optional<PaperSize> named(String text) {
        Matcher name = NAMED.matcher(text.strip().toLowerCase(Locale.ROOT));
        if (!name.matches()) {
            return Optional.empty();
        }
        PaperSize upright = switch (name.group(1) != null ? name.group(1) : name.group(3)) {
            case "a" -> halved(841, 1189, Integer.parseInt(name.group(2)));
            case "b" -> halved(1000, 1414, Integer.parseInt(name.group(2)));
            case "letter" -> new PaperSize(8.5 * 72, 11 * 72);
            case "legal" -> new PaperSize(8.5 * 72, 14 * 72);
            default -> new PaperSize(11 * 72, 17 * 72);
        };
        return Optional.of("landscape".equals(name.group(4)) ? upright.turned() : upright);
    }

    /** ISO 216 rounds each half down to a whole millimetre. */
    private static PaperSize halved(int widthMm, int heightMm, int times) {
        return times == 0
                ? new PaperSize(widthMm * POINTS_IN_MM, heightMm * POINTS_IN_MM)
                : halved(heightMm / 2, widthMm, times - 1);
    }

    /** A name, or two sides with their unit. Throws IllegalArgumentException with a message for users. */
    public static PaperSize parse(String text) {
        Matcher sides = SIDES.matcher(text.strip().toLowerCase(Locale.ROOT));
        if (!sides.matches()) {
            return named(text)
                    .orElseThrow(() -> new IllegalArgumentException(
                            "'" + text + "' is no size of paper; write A4, letter, or as in 320x450mm"));
        }
        double unit = switch (sides.group(3)) {
            case "mm" -> POINTS_IN_MM;
            case "cm" -> 10 * POINTS_IN_MM;
            default -> 72;
        };
        return new PaperSize(Double.parseDouble(sides.group(1)) * unit, Double.parseDouble(sides.group(2)) * unit);
    }

    PaperSize turned() {
        return new PaperSize(/* width= */ height, /* height= */ width);
    }

    /** For people. Fingerprints of assembled files hold it too, so it must not change. */
    @Override
    public String toString() {
        return String.format(Locale.ROOT, "%.1f x %.1f mm", width / POINTS_IN_MM, height / POINTS_IN_MM);
    }
}
