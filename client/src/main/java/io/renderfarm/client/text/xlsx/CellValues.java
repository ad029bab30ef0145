package io.renderfarm.client.text.xlsx;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Turns what a workbook stores for a cell into what a spreadsheet displays. A formula gives the result that was saved with it. */
record CellValues(List<String> strings, List<CellFormat> formats, boolean from1904) {
    /** How a workbook writes a character that XML cannot hold. */
    private static final Pattern ESCAPE = Pattern.compile("_x([0-9A-Fa-f]{4})_");

    private static final CellFormat GENERAL = new CellFormat("General");
    private static final int LONGEST_QUOTE = 60;

    /** {@code fault} says why the text must not be used, in words that follow the cell's address. */
    record Shown(String text, @Nullable String fault) {}

    /** {@code value} is null if the cell has none. */
    Shown show(String type, int style, @Nullable String value, boolean formula) {
        boolean isText = type.equals("str") || type.equals("inlineStr");
        if (value == null || (value.isBlank() && !isText)) {
            // Programs that write workbooks leave formulas for the spreadsheet to work out.
            return new Shown(
                    "",
                    formula ? "has a formula with no result yet; open the file in a spreadsheet and save it" : null);
        }
        CellFormat format = style >= 0 && style < formats.size() ? formats.get(style) : GENERAL;
        try {
            return switch (type) {
                case "s" -> text(strings.get(Integer.parseInt(value.strip())), format);
                case "str", "inlineStr" -> text(value, format);
                case "b" -> new Shown(Set.of("1", "true").contains(value.strip()) ? "TRUE" : "FALSE", null);
                case "e" -> new Shown(value, "shows the error " + quoted(value));
                case "d" -> isoDate(value.strip(), format);
                default -> checked(format.show(number(value.strip()), from1904), value, format);
            };
        } catch (NumberFormatException | DateTimeParseException e) {
            return new Shown(value, "holds a number or date that cannot be read");
        }
    }

    private static BigDecimal number(String text) {
        // Through a double, so that 1e999999999 is refused and not written out.
        return BigDecimal.valueOf(Double.parseDouble(text));
    }

    private static Shown text(String stored, CellFormat format) {
        String text = !stored.contains("_x")
                ? stored
                : ESCAPE.matcher(stored)
                        .replaceAll(escape ->
                                Matcher.quoteReplacement(Character.toString(Integer.parseInt(escape.group(1), 16))));
        return text.isEmpty() ? new Shown("", null) : checked(format.show(text), text, format);
    }

    private Shown isoDate(String text, CellFormat format) {
        if (!format.showsDates()) {
            return new Shown(text, null);
        }
        String local = text.replaceFirst("(Z|[+-]\\d\\d:\\d\\d)$", "").replaceFirst("^T", "");
        double days;
        if (!local.contains("-")) {
            days = LocalTime.parse(local).toNanoOfDay()
                    / (double) Duration.ofDays(1).toNanos();
        } else {
            days = DateCode.days(
                    local.contains("T")
                            ? LocalDateTime.parse(local)
                            : LocalDate.parse(local).atStartOfDay(),
                    from1904);
        }
        return checked(format.show(BigDecimal.valueOf(days), from1904), text, format);
    }

    private static Shown checked(Optional<String> shown, String stored, CellFormat format) {
        return shown.map(text -> new Shown(text, null))
                .orElseGet(() -> new Shown(
                        stored,
                        "cannot be shown in its format " + quoted(format.code())
                                + "; give it another format, or make it text"));
    }

    private static String quoted(String text) {
        return "'" + (text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text) + "'";
    }
}
