package io.renderfarm.client.text.xlsx;

import java.time.LocalDate;
import java.time.chrono.ChronoLocalDate;
import java.time.chrono.HijrahDate;
import java.time.chrono.JapaneseDate;
import java.time.chrono.MinguoDate;
import java.time.chrono.ThaiBuddhistDate;
import java.time.temporal.ChronoField;
import java.util.Optional;

/** The calendars in which a number format can show a date. */
enum CalendarKind {
    GREGORIAN,
    JAPANESE,
    TAIWANESE,
    KOREAN,
    /** The Islamic calendar as Windows works it out, in cycles of 30 years. */
    HIJRI,
    BUDDHIST,
    /** The Islamic calendar by Saudi Arabia's tables. */
    UMM_AL_QURA;

    private static final int KOREAN_YEARS_AHEAD = 2333;
    private static final long FIRST_HIJRI_DAY = LocalDate.of(622, 7, 18).toEpochDay();

    /** {@code named} is a day in the same month and era, from which their names come. */
    record Day(int year, int month, int day, ChronoLocalDate named) {}

    /** By its number in a format; empty for the Hebrew and the lunar ones. */
    static Optional<CalendarKind> numbered(int number) {
        return Optional.ofNullable(
                switch (number) {
                    case 0, 1, 2, 9, 10, 11, 12 -> GREGORIAN;
                    case 3 -> JAPANESE;
                    case 4 -> TAIWANESE;
                    case 5 -> KOREAN;
                    case 6 -> HIJRI;
                    case 7 -> BUDDHIST;
                    case 0x17 -> UMM_AL_QURA;
                    default -> null;
                });
    }

    /** Throws DateTimeException for a date that the calendar does not reach. */
    Day of(LocalDate date) {
        return switch (this) {
            case GREGORIAN -> fields(date);
            case JAPANESE -> fields(JapaneseDate.from(date));
            case TAIWANESE -> fields(MinguoDate.from(date));
            case KOREAN ->
                new Day(date.getYear() + KOREAN_YEARS_AHEAD, date.getMonthValue(), date.getDayOfMonth(), date);
            case HIJRI -> hijri((int) (date.toEpochDay() - FIRST_HIJRI_DAY));
            case BUDDHIST -> fields(ThaiBuddhistDate.from(date));
            case UMM_AL_QURA -> fields(HijrahDate.from(date));
        };
    }

    private static Day fields(ChronoLocalDate date) {
        return new Day(
                date.get(ChronoField.YEAR_OF_ERA),
                date.get(ChronoField.MONTH_OF_YEAR),
                date.get(ChronoField.DAY_OF_MONTH),
                date);
    }

    /** Thirty years have 10,631 days. Months have 30 and 29 in turn, and a leap day ends the year. */
    private static Day hijri(int days) {
        int year = (30 * days + 10_646) / 10_631;
        int inYear = days - 354 * (year - 1) - (3 + 11 * year) / 30;
        int month = Math.min(12, 2 * inYear / 59 + 1);
        return new Day(year, month, inYear - (59 * (month - 1) + 1) / 2 + 1, HijrahDate.of(1400, month, 1));
    }
}
