package io.renderfarm.client.text.xlsx;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.TemporalAccessor;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Shows a count of days by one section of a format, such as {@code d mmm yyyy} or {@code [h]:mm}. */
final class DateCode {
    /** The codes that make a section one for dates. */
    static final String FIELD = "\\[?[ymdhs]+]?";

    /** Those that do so only where no digit has a place, as {@code 0 g} is a weight. */
    static final String EASTERN_FIELD = "g{1,3}|e+|b{2,4}|a{3,4}";

    private static final String HALF_OF_DAY = "am/pm|a/p|上午/下午";
    private static final String UNDERSTOOD = FIELD + "|" + EASTERN_FIELD + "|" + HALF_OF_DAY + "|b[12]|[0.,/tz]";

    /** The last day of the year 9999. */
    private static final int LAST_DAY = 2_958_465;

    /** Spreadsheets count a 29 February 1900, which there was not, as their day 60. */
    private static final int FIRST_TRUE_DAY = 61;

    private static final LocalDateTime ZERO = LocalDateTime.of(1899, 12, 30, 0, 0);
    private static final LocalDateTime ZERO_OF_1904 = LocalDateTime.of(1904, 1, 1, 0, 0);

    private final List<Token> tokens;
    private final FormatRegion region;
    private final Duration elapsed;
    private final LocalDateTime time;
    private final CalendarKind.Day day;

    private DateCode(List<Token> tokens, FormatRegion named, BigDecimal days, boolean from1904) {
        this.tokens = tokens;
        region = has("b2") && named.calendar() != CalendarKind.UMM_AL_QURA
                ? named.with(CalendarKind.HIJRI)
                : has("b1") ? named.with(CalendarKind.GREGORIAN) : named;
        int decimals = (int) Math.min(3, tokens.stream().filter(Token::isPlace).count());
        BigDecimal seconds = days.multiply(BigDecimal.valueOf(86_400)).setScale(decimals, RoundingMode.HALF_UP);
        elapsed = Duration.ofMillis(seconds.movePointRight(3).longValue());
        time = (from1904 ? ZERO_OF_1904 : ZERO.plusDays(elapsed.toDays() < FIRST_TRUE_DAY ? 1 : 0)).plus(elapsed);
        day = region.calendar().of(time.toLocalDate());
    }

    /** Whether every code is known, and a digit's place stands only for a part of a second. */
    static boolean understands(List<Token> tokens) {
        boolean afterSeconds = false;
        for (Token token : tokens) {
            afterSeconds |= token.is("\\[?s+]?");
            if (!token.literal() && (!token.is(UNDERSTOOD) || (token.isPlace() && !afterSeconds))) {
                return false;
            }
        }
        return true;
    }

    /** The count that a workbook would store for a moment. */
    static double days(LocalDateTime moment, boolean from1904) {
        double days = (double)
                        Duration.between(from1904 ? ZERO_OF_1904 : ZERO, moment).toMillis()
                / Duration.ofDays(1).toMillis();
        return !from1904 && days >= 1 && days < FIRST_TRUE_DAY ? days - 1 : days;
    }

    /** Nothing for a number that is no date in the calendar, or for a name in a language that is not known. */
    static Optional<String> show(List<Token> tokens, FormatRegion region, BigDecimal days, boolean from1904) {
        try {
            return days.signum() < 0 || days.doubleValue() > LAST_DAY + 1
                    ? Optional.empty()
                    : Optional.of(new DateCode(tokens, region, days, from1904).show());
        } catch (DateTimeException e) {
            return Optional.empty();
        }
    }

    private String show() {
        StringBuilder shown = new StringBuilder();
        String millis = padded(elapsed.toMillisPart(), 3);
        for (int i = 0, decimal = 0; i < tokens.size(); i++) {
            Token token = tokens.get(i);
            if (token.literal()) {
                shown.append(token.text());
            } else {
                shown.append(region.inItsDigits(
                        token.isPlace() ? String.valueOf(millis.charAt(Math.min(2, decimal++))) : field(i)));
            }
        }
        return shown.toString();
    }

    private String field(int index) {
        Token token = tokens.get(index);
        int length = token.text().length();
        if (token.is(HALF_OF_DAY)) {
            return halfOfDay(token);
        }
        return switch (Character.toLowerCase(token.text().charAt(0))) {
            case 'y' -> year(day.year(), length);
            case 'b' ->
                token.is("b[12]")
                        ? ""
                        : year(CalendarKind.BUDDHIST.of(time.toLocalDate()).year(), length);
            case 'g' -> era(length);
            case 'e' -> yearOfEra(length);
            case 'm' -> length <= 2 ? padded(isMinutes(index) ? time.getMinute() : day.month(), length) : month(length);
            case 'd' -> length <= 2 ? padded(day.day(), length) : name(length == 3 ? "EEE" : "EEEE", time, language());
            case 'a' -> name(length == 3 ? "EEE" : "EEEE", time, easternLanguage());
            case 'h' -> padded(has(HALF_OF_DAY) ? (time.getHour() + 11) % 12 + 1 : time.getHour(), length);
            case 's' -> padded(time.getSecond(), length);
            case '[' ->
                padded(
                        token.is(".h+.")
                                ? elapsed.toHours()
                                : token.is(".m+.") ? elapsed.toMinutes() : elapsed.toSeconds(),
                        length - 2);
            default -> token.text();
        };
    }

    private static String year(int year, int length) {
        return length > 2 ? Integer.toString(year) : padded(year % 100, 2);
    }

    /** Slavic languages and others bend a month's name after a day. */
    private String month(int length) {
        String letter = has("dd?") || region.calendar() != CalendarKind.GREGORIAN ? "M" : "L";
        String name = name(letter.repeat(length == 3 ? 3 : 4), day.named(), language());
        return length == 5 ? name.substring(0, 1) : name;
    }

    private CalendarKind.Day dayOfEra() {
        CalendarKind calendar = region.calendar();
        if (calendar == CalendarKind.GREGORIAN && Locale.TAIWAN.equals(region.language())) {
            calendar = CalendarKind.TAIWANESE;
        } else if (calendar == CalendarKind.GREGORIAN && (region.speaks("ja") || (region.speaks("en") && has("g+")))) {
            calendar = CalendarKind.JAPANESE;
        }
        return calendar.of(time.toLocalDate());
    }

    /** In Japanese, R, 令 or 令和. */
    private String era(int length) {
        String name = name(length == 1 ? "GGGGG" : "GGGG", dayOfEra().named(), easternLanguage());
        return length == 2 && easternLanguage().getLanguage().equals("ja") ? name.substring(0, 1) : name;
    }

    private String yearOfEra(int length) {
        int year = dayOfEra().year();
        return year == 1 && region.namesFirstYear() ? "元" : padded(year, Math.min(2, length));
    }

    private String halfOfDay(Token token) {
        if (token.is("am/pm")
                && (region.speaks("ja") || region.speaks("ko") || region.speaks("zh") || region.speaks("ar"))) {
            return name("a", time, language());
        }
        return (token.is("am/pm") ? "AM/PM" : token.text()).split("/", -1)[time.getHour() / 12];
    }

    private Locale language() {
        if (region.language() == null) {
            throw new DateTimeException("the language is not known");
        }
        return region.language();
    }

    /** These codes come from Japanese spreadsheets, which often name no language. */
    private Locale easternLanguage() {
        return region.speaks("en") ? Locale.JAPANESE : language();
    }

    private static String name(String pattern, TemporalAccessor moment, Locale language) {
        return DateTimeFormatter.ofPattern(pattern, language).format(moment);
    }

    private boolean has(String pattern) {
        return tokens.stream().anyMatch(token -> token.is(pattern));
    }

    /** An m means minutes after hours or before seconds, and months elsewhere. */
    private boolean isMinutes(int index) {
        return neighbourIs(index, -1, "\\[?h+]?") || neighbourIs(index, 1, "s+");
    }

    private boolean neighbourIs(int index, int step, String pattern) {
        for (int i = index + step; i >= 0 && i < tokens.size(); i += step) {
            if (tokens.get(i).is(FIELD)) {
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
