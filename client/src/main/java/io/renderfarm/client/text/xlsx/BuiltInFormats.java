package io.renderfarm.client.text.xlsx;

import java.time.chrono.IsoChronology;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.FormatStyle;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The number formats that a workbook names by a number alone, from ECMA-376. */
final class BuiltInFormats {
    private BuiltInFormats() {}

    /** The code for a cell's format, given any that the workbook spells out. */
    static String code(int id, @Nullable String written) {
        return switch (id) {
            case 1 -> "0";
            case 2 -> "0.00";
            case 3 -> "#,##0";
            case 4 -> "#,##0.00";
            case 9 -> "0%";
            case 10 -> "0.00%";
            case 11 -> "0.00E+00";
            case 12 -> "# ?/?";
            case 13 -> "# ??/??";
            case 14 -> shortDate();
            case 15 -> "d-mmm-yy";
            case 16 -> "d-mmm";
            case 17 -> "mmm-yy";
            case 18 -> "h:mm AM/PM";
            case 19 -> "h:mm:ss AM/PM";
            case 20 -> "h:mm";
            case 21 -> "h:mm:ss";
            case 22 -> shortDate() + " h:mm";
            case 37, 38 -> "#,##0 ;(#,##0)";
            case 39, 40 -> "#,##0.00;(#,##0.00)";
            case 45 -> "mm:ss";
            case 46 -> "[h]:mm:ss";
            case 47 -> "mm:ss.0";
            case 48 -> "##0.0E+0";
            default -> written != null ? written : isEastAsianDate(id) ? shortDate() : "General";
        };
    }

    private static boolean isEastAsianDate(int id) {
        return (id >= 27 && id <= 31) || id == 36 || (id >= 50 && id <= 54) || id == 57 || id == 58;
    }

    /** A spreadsheet shows this one as its user's region writes dates, with the year in full. */
    private static String shortDate() {
        return DateTimeFormatterBuilder.getLocalizedDateTimePattern(
                        FormatStyle.SHORT, null, IsoChronology.INSTANCE, Locale.getDefault(Locale.Category.FORMAT))
                .replaceAll("y+", "yyyy")
                .replace('\'', '"');
    }
}
