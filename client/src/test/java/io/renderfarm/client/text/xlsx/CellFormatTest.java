package io.renderfarm.client.text.xlsx;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CellFormatTest {
    private static String show(String value, String code) {
        return new CellFormat(code)
                .show(new BigDecimal(value), false)
                .orElseThrow()
                .strip();
    }

    /** The expected values are what Gnumeric 1.12 shows, with plain minus signs and without padding. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            1234.5              | General                                | 1234.5
            0.1                 | General                                | 0.1
            0.30000000000000004 | General                                | 0.3
            0.333333333333333   | General                                | 0.333333333
            41                  | 0000                                   | 0041
            2134                | 00000-0000                             | 00000-2134
            1234567.891         | #,##0.00                               | 1,234,567.89
            -1234.5             | #,##0.00                               | -1,234.50
            -1234.5             | #,##0.00;(#,##0.00)                    | (1,234.50)
            0                   | 0.0;-0.0;"none"                        | none
            0.256               | 0.0%                                   | 25.6%
            0.5                 | #.##                                   | .5
            12.5                | "$"#,##0.00                            | $12.50
            12.5                | #,##0.00\\ [$€-407]                    | 12.50 €
            -12.5               | [Red]"£"0.00                           | -£12.50
            1250000             | 0.0,,"M"                               | 1.3M
            5551234567          | [<=9999999]###-####;(###) ###-####     | (555) 123-4567
            5551234             | [<=9999999]###-####;(###) ###-####     | 555-1234
            12345.678           | 0.00E+00                               | 1.23E+04
            0.00012             | 0.0E+00                                | 1.2E-04
            1.75                | # ?/?                                  | 1 3/4
            0.375               | ?/8                                    | 3/8
            45000               | yyyy-mm-dd                             | 2023-03-15
            45000               | d mmm yy                               | 15 Mar 23
            45000               | dddd, mmmm d, yyyy                     | Wednesday, March 15, 2023
            45000.75            | dd.mm.yyyy hh:mm                       | 15.03.2023 18:00
            0.5625              | h:mm AM/PM                             | 1:30 PM
            0.395833333333333   | h:mm:ss                                | 9:30:00
            1.5                 | [h]:mm                                 | 36:00
            0.000714            | mm:ss.0                                | 01:01.7
            45000               | yyyy"年"m"月"d"日"                        | 2023年3月15日
            1                   | yyyy-mm-dd                             | 1900-01-01
            7                   | "Table "0                              | Table 7
            7                   | @                                      | 7
            """)
    void showsANumberAsASpreadsheetDoes(String value, String code, String shown) {
        assertThat(show(value, code)).isEqualTo(shown);
    }

    /** For 4 March 2026. The Islamic dates are those of the Umm al-Qura tables and of .NET's HijriCalendar. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            [$-411]ggge"年"m"月"d"日"           | 令和8年3月4日
            [$-ja-JP]gee.mm.dd                | R08.03.04
            yyyy"年"m"月"d"日"\\(aaa\\)          | 2026年3月4日(水)
            [$-404]e/m/d                      | 115/3/4
            [$-1170401]B2dd/mm/yyyy           | 15/09/1447
            B2dd/mm/yyyy                      | 16/09/1447
            [$-107041E]d mmmm yyyy            | 4 มีนาคม 2569
            [$-D07041E]d/m/yyyy               | ๔/๓/๒๕๖๙
            d/m/bbbb                          | 4/3/2569
            [$-F800]dddd, mmmm dd, yyyy       | Wednesday, March 04, 2026
            yyyy-mm-ddThh:mm                  | 2026-03-04T00:00
            0 kg                              | 46085 kg
            """)
    void showsADateInTheLanguageAndCalendarThatItsFormatNames(String code, String shown) {
        assertThat(show("46085", code)).isEqualTo(shown);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "TT.MM.JJJJ",
                "[DBNum1]General",
                "[$-8040D]d mmmm yyyy",
                "[$-3FE]mmmm",
                "[$-1B000411]0",
                "0 days",
                "Standard",
                "[NatNum1]0"
            })
    void aFormatThatIsNotUnderstoodShowsNothing(String code) {
        assertThat(new CellFormat(code).show(new BigDecimal("46085"), false)).isEmpty();
    }

    @Test
    void aLongNumberKeepsItsDigitsAndAHalfRoundsUpThoughItIsStoredLower() {
        assertThat(show("4006381333931", "General")).isEqualTo("4006381333931");
        assertThat(show("2.6749999999999998", "0.00")).isEqualTo("2.68");
    }

    @Test
    void anAccountingFormatLosesItsFilling() {
        String code = "_(\"$\"* #,##0.00_);_(\"$\"* \\(#,##0.00\\);_(\"$\"* \"-\"??_);_(@_)";
        assertThat(show("-1234.5", code)).isEqualTo("$(1,234.50)");
        assertThat(show("0", code)).isEqualTo("$-");
        assertThat(new CellFormat(code).show("n/a").orElseThrow().strip()).isEqualTo("n/a");
    }

    @Test
    void aWorkbookMayCountItsDaysFrom1904() {
        assertThat(new CellFormat("yyyy-mm-dd").show(BigDecimal.ONE, true)).hasValue("1904-01-02");
    }
}
