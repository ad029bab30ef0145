package io.renderfarm.client.text;

import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.testkit.OutsideTool;
import io.renderfarm.testkit.WorkbookWriter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Compares our cells with those of LibreOffice's CSV export, which writes each as it displays it. */
class LibreOfficeTest {
    private static final List<String> FOR_NUMBERS = List.of(
            "General",
            "0",
            "0.00",
            "#,##0",
            "#,##0.00",
            "0000",
            "00000-0000",
            "#.##",
            "0.0#",
            "0%",
            "0.00%",
            "0.00E+00",
            "##0.0E+0",
            "# ?/?",
            "# ??/??",
            "# ?/8",
            "0.0,\"k\"",
            "0.00,,\"M\"",
            "\"$\"#,##0.00",
            "\"$\"#,##0.00;\\(\"$\"#,##0.00\\)",
            "#,##0.00\\ \"€\"",
            "[$£-809]#,##0.00",
            "[$¥-411]#,##0",
            "[Red]0.0;[Blue]-0.0",
            "0.0;-0.0;\"none\"",
            "+0;-0;0",
            "\"No. \"000",
            "[>=1000]#,##0;0.00",
            "0.0\\ \"kg\"",
            "#,##0_);\\(#,##0\\)",
            "000\\-00\\-0000",
            "0.000");

    private static final List<String> FOR_DATES = List.of(
            "yyyy-mm-dd",
            "dd/mm/yyyy",
            "d/m/yy",
            "dd.mm.yyyy hh:mm",
            "d mmm yy",
            "dddd, mmmm d, yyyy",
            "ddd",
            "mmmmm",
            "mmm-yy",
            "h:mm",
            "hh:mm:ss",
            "h:mm AM/PM",
            "h:mm:ss AM/PM",
            "[h]:mm:ss",
            "mm:ss",
            "yyyy\"年\"m\"月\"d\"日\"",
            "[$-411]ggge\"年\"m\"月\"d\"日\"",
            "[$-411]gge.m.d",
            "[$-411]ge.m.d",
            "[$-411]aaa",
            "[$-411]aaaa",
            "[$-412]aaaa",
            "[$-804]aaaa",
            "[$-107041E]d mmmm yyyy",
            "[$-D07041E]d/m/yyyy",
            "[$-1060401]dd/mm/yyyy");

    /** German, Spanish, French, Italian, Dutch, Portuguese, Polish, Russian, Swedish, Turkish, Danish, Indonesian and Greek. */
    private static final List<String> LANGUAGES =
            List.of("407", "C0A", "40C", "410", "413", "416", "415", "419", "41D", "41F", "406", "421", "408");

    /**
     * Where we differ on purpose. LibreOffice drops a decimal point that the format has, and the sign of a negative number
     * after a condition. It names Korean weekdays in Japanese. Its Hijri months follow the moon; ours are ICU's islamic-tbla.
     */
    private static final Map<String, String> OTHERWISE = Map.of(
            "7 as #.##", "7.",
            "-41.5 as [>=1000]#,##0;0.00", "-41.50",
            "46085.5625 as [$-412]aaaa", "수요일",
            "43585 as [$-412]aaaa", "화요일",
            "36890.25 as [$-412]aaaa", "토요일",
            "46085.5625 as [$-1060401]dd/mm/yyyy", "16/09/1447",
            "36890.25 as [$-1060401]dd/mm/yyyy", "04/10/1421");

    @Test
    void ourCellsAreLibreOffices(@TempDir Path folder) throws Exception {
        WorkbookWriter book = new WorkbookWriter();
        StringBuilder rows = new StringBuilder(WorkbookWriter.row("format", "shown"));
        List<String> cases = new ArrayList<>();
        BiConsumer<String, List<String>> add = (format, values) -> {
            int style = book.style(format);
            for (String value : values) {
                cases.add(value + " as " + format);
                rows.append(WorkbookWriter.row("x", "<c s='" + style + "'><v>" + value + "</v></c>"));
            }
        };
        FOR_NUMBERS.forEach(format -> add.accept(format, List.of("1234567.891", "-41.5", "0.625", "7")));
        FOR_DATES.forEach(format -> add.accept(format, List.of("46085.5625", "43585", "36890.25")));
        LANGUAGES.forEach(
                language -> add.accept("[$-" + language + "]dddd d mmmm yyyy", List.of("46085", "46250", "46381")));
        Path file = book.sheet("a", rows.toString(), "").write(folder.resolve("cells.xlsx"));

        OutsideTool.run(
                folder,
                "soffice",
                "-env:UserInstallation=" + folder.resolve("profile").toUri(),
                "--headless",
                "--convert-to",
                "csv:Text - txt - csv (StarCalc):44,34,76",
                "cells.xlsx");

        List<String> expected = new ArrayList<>(cells(folder.resolve("cells.csv"), cases));
        OTHERWISE.forEach((cell, shown) -> expected.set(cases.indexOf(cell), cell + ": " + shown));
        assertThat(cells(file, cases)).containsExactlyElementsOf(expected);
    }

    /** Spaces that pad a cell are no part of its text. */
    private static List<String> cells(Path file, List<String> cases) throws IOException {
        List<String> cells = new ArrayList<>();
        for (Table.Row row :
                Texts.rows(DataFile.open(file, DataOptions.USUAL, List.of("shown"), TextKind.DATA), "shown")) {
            cells.add(cases.get(cells.size()) + ": "
                    + row.faultIn(List.of("shown")).orElse(row.get("shown").replaceAll(" +", " ")));
        }
        return cells;
    }
}
