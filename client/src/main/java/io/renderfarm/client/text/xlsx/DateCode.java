package io.renderfarm.client.text.xlsx;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.format.TextStyle;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Shows a count of days by one section of a format, such as {@code d mmm yyyy} or {@code [h]:mm}. Names are English. */
final class DateCode {
    /** The last day of the year 9999. */
    private static final int LAST_DAY = 2_958_465;

    /** Spreadsheets count a 29 February 1900, which there was not, as their day 60. */
    private static final int FIRST_TRUE_DAY = 61;

    private final List<Token> tokens;
    private final Duration elapsed;
    private final LocalDateTime time;

    private DateCode(List<Token> tokens, BigDecimal days, boolean from1904) {
        this.tokens = tokens;
        int decimals = (int) Math.min(3, tokens.stream().filter(Token::isPlace).count());
        BigDecimal seconds = days.multiply(BigDecimal.valueOf(86_400)).setScale(decimals, RoundingMode.HALF_UP);
        elapsed = Duration.ofMillis(seconds.movePointRight(3).longValue());
        LocalDateTime zero = from1904
                ? LocalDateTime.of(1904, 1, 1, 0, 0)
                : LocalDateTime.of(1899, 12, elapsed.toDays() < FIRST_TRUE_DAY ? 31 : 30, 0, 0);
        time = zero.plus(elapsed);
    }

    /** Nothing for a number that is no date. */
    static Optional<String> show(List<Token> tokens, BigDecimal days, boolean from1904) {
        return days.signum() < 0 || days.doubleValue() > LAST_DAY + 1
                ? Optional.empty()
                : Optional.of(new DateCode(tokens, days, from1904).show());
    }

    private String show() {
        StringBuilder shown = new StringBuilder();
        String millis = padded(elapsed.toMillisPart(), 3);
        for (int i = 0, decimal = 0; i < tokens.size(); i++) {
            Token token = tokens.get(i);
            shown.append(
                    token.literal()
                            ? token.text()
                            : token.isPlace() ? millis.charAt(Math.min(2, decimal++)) : field(i));
        }
        return shown.toString();
    }

    private String field(int index) {
        Token token = tokens.get(index);
        int length = token.text().length();
        TextStyle style = length == 3 ? TextStyle.SHORT : TextStyle.FULL;
        return switch (Character.toLowerCase(token.text().charAt(0))) {
            case 'y' -> length > 2 ? padded(time.getYear(), 4) : padded(time.getYear() % 100, 2);
            case 'm' -> {
                String month = time.getMonth().getDisplayName(style, Locale.ENGLISH);
                yield length <= 2
                        ? padded(isMinutes(index) ? time.getMinute() : time.getMonthValue(), length)
                        : length == 5 ? month.substring(0, 1) : month;
            }
            case 'd' ->
                length > 2
                        ? time.getDayOfWeek().getDisplayName(style, Locale.ENGLISH)
                        : padded(time.getDayOfMonth(), length);
            case 'h' ->
                padded(
                        tokens.stream().anyMatch(other -> other.is("a.*"))
                                ? (time.getHour() + 11) % 12 + 1
                                : time.getHour(),
                        length);
            case 's' -> padded(time.getSecond(), length);
            case 'a' -> (length > 3 ? "AM/PM" : token.text()).split("/", -1)[time.getHour() / 12];
            case '[' ->
                padded(
                        token.is(".h+.")
                                ? elapsed.toHours()
                                : token.is(".m+.") ? elapsed.toMinutes() : elapsed.toSeconds(),
                        length - 2);
            default -> token.text();
        };
    }

    /** An m means minutes after hours or before seconds, and months elsewhere. */
    private boolean isMinutes(int index) {
        return neighbourIs(index, -1, "\\[?h+]?") || neighbourIs(index, 1, "s+");
    }

    private boolean neighbourIs(int index, int step, String pattern) {
        for (int i = index + step; i >= 0 && i < tokens.size(); i += step) {
            if (tokens.get(i).is("\\[?[ymdhs]+]?")) {
                return tokens.get(i).is(pattern);
            }
        }
        return false;
    }

    private static String padded(long number, int digits) {
        String text = Long.toString(number);
        return "0".repeat(Math.max(0, digits - text.length())) + text;
    }
}
