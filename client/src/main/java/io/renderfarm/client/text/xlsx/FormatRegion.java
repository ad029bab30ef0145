package io.renderfarm.client.text.xlsx;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The language, calendar and digits that a format names, as in {@code [$-107041E]} or {@code [$-ja-JP]}. In the first form,
 * four hexadecimal digits are a Windows language, the two before them a calendar, and any before those a kind of digits.
 *
 * @param language null if it is not known, which matters only where a month or day is named
 * @param zero the digit
 * @param namesFirstYear whether the first year of a Japanese era is written as a word
 */
record FormatRegion(@Nullable Locale language, CalendarKind calendar, char zero, boolean namesFirstYear) {
    /** A spreadsheet would use its user's language. */
    static final FormatRegion UNNAMED = new FormatRegion(Locale.ENGLISH, CalendarKind.GREGORIAN, '0', false);

    private static final Pattern NUMBERED = Pattern.compile("\\p{XDigit}{1,8}");
    private static final Pattern TAGGED = Pattern.compile("([A-Za-z0-9-]*)(?:,(\\p{XDigit}{1,4}))?");

    /** By the lowest ten bits of the number, from 0. A dash is a gap. */
    private static final List<String> LANGUAGES =
            List.of(("en ar bg ca zh cs da de el en es fi fr he hu is it ja ko nl nb pl pt rm ro ru hr sk sq sv th tr"
                            + " ur id uk be sl et lv lt tg fa vi hy az eu hsb mk - - - - xh zu af ka fo hi mt se ga yi ms kk"
                            + " ky sw tk uz tt bn pa gu or ta te kn ml as mr - mn bo cy km lo my gl kok - - - si - - am - -"
                            + " ne fy ps fil")
                    .split(" "));

    /** Those whose region changes the names. */
    private static final Map<Integer, String> REGIONS = Map.of(
            0x404, "zh-TW", 0xc04, "zh-HK", 0xc07, "de-AT", 0x814, "nn", 0x816, "pt-PT", 0x81a, "sr-Latn", 0xc1a, "sr",
            0x241a, "sr-Latn", 0x281a, "sr", 0x141a, "bs");

    /** The zero of each kind of digits, by its number. A dash is a gap. */
    private static final String ZEROS =
            "00\u0660\u06f0\u0966\u09e6\u0a66\u0ae6\u0b66\u0be6\u0c66\u0ce6\u0d66\u0e50\u0ed0\u0f20\u1040-\u17e0";

    /** Takes what stands between {@code [$-} and {@code ]}; empty if the calendar or the digits are not known. */
    static Optional<FormatRegion> parse(String text) {
        if (NUMBERED.matcher(text).matches()) {
            long number = Long.parseLong(text, 16);
            return of(language((int) number & 0xffff), (int) (number >> 16), false);
        }
        Matcher tagged = TAGGED.matcher(text);
        if (!tagged.matches()) {
            return Optional.empty();
        }
        Locale language = Locale.forLanguageTag(tagged.group(1)).stripExtensions();
        return of(
                language.getLanguage().isEmpty() ? Locale.ENGLISH : known(language),
                tagged.group(2) == null ? 0 : Integer.parseInt(tagged.group(2), 16),
                text.contains("x-gannen"));
    }

    private static Optional<FormatRegion> of(@Nullable Locale language, int digitsAndCalendar, boolean namesFirstYear) {
        int digits = digitsAndCalendar >> 8;
        char zero = digits < ZEROS.length() ? ZEROS.charAt(digits) : '-';
        return CalendarKind.numbered(digitsAndCalendar & 0xff)
                .filter(calendar -> zero != '-')
                .map(calendar -> new FormatRegion(language, calendar, zero, namesFirstYear));
    }

    private static @Nullable Locale language(int number) {
        int primary = number & 0x3ff;
        String tag = REGIONS.getOrDefault(number, primary < LANGUAGES.size() ? LANGUAGES.get(primary) : "-");
        return tag.equals("-") ? null : known(Locale.forLanguageTag(tag));
    }

    /** For any other, Java would give the months' numbers or English names. */
    private static @Nullable Locale known(Locale language) {
        return Stream.of(Locale.getAvailableLocales())
                        .anyMatch(each -> each.getLanguage().equals(language.getLanguage()))
                ? language
                : null;
    }

    FormatRegion with(CalendarKind other) {
        return new FormatRegion(language, other, zero, namesFirstYear);
    }

    boolean speaks(String code) {
        return language != null && language.getLanguage().equals(code);
    }

    String inItsDigits(String text) {
        StringBuilder shown = new StringBuilder(text);
        for (int i = 0; zero != '0' && i < text.length(); i++) {
            if (text.charAt(i) >= '0' && text.charAt(i) <= '9') {
                shown.setCharAt(i, (char) (zero + text.charAt(i) - '0'));
            }
        }
        return shown.toString();
    }
}
