package io.renderfarm.client.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.renderfarm.testkit.SharedFiles;
import io.renderfarm.testkit.WorkbookWriter;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DataFileTest {
    private static final String OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    private static final String SHEET_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.";

    @TempDir
    Path folder;

    /** A workbook whose last sheet has these rows, after a hidden one and a cover. Style 1 is 0000, 2 a date and 3 per cent. */
    private Path workbook(String rows) throws IOException {
        Map<String, String> parts = Map.of(
                "[Content_Types].xml",
                """
                <Types><Override PartName="/xl/workbook.xml" ContentType="%1$ssheet.main+xml"/>
                <Override PartName="/xl/styles.xml" ContentType="%1$sstyles+xml"/>
                <Override PartName="/xl/sharedStrings.xml" ContentType="%1$ssharedStrings+xml"/></Types>""".formatted(SHEET_TYPE),
                "xl/workbook.xml",
                """
                <workbook xmlns:r="%s"><sheets><sheet name="old" sheetId="1" state="hidden" r:id="a"/>
                <sheet name="cover" sheetId="3" r:id="c"/><sheet name="guests" sheetId="2" r:id="b"/></sheets></workbook>""".formatted(OFFICE),
                "xl/_rels/workbook.xml.rels",
                "<Relationships><Relationship Id='a' Target='a.xml'/><Relationship Id='c' Target='c.xml'/><Relationship Id='b' Target='b.xml'/></Relationships>",
                "xl/styles.xml",
                """
                <styleSheet><numFmts><numFmt numFmtId="164" formatCode="0000"/></numFmts><cellXfs><xf numFmtId="0"/>
                <xf numFmtId="164"/><xf numFmtId="15"/><xf numFmtId="9"/></cellXfs></styleSheet>""",
                "xl/sharedStrings.xml",
                "<sst><si><r><t>王</t></r><r><t>, \"Lan\"_x000D_\nVale</t></r></si></sst>",
                "xl/a.xml",
                sheet("<row r='1'>" + text("A1", "Name") + "</row>"),
                "xl/c.xml",
                sheet("<row r='1'>" + text("A1", "Welcome") + "</row>"),
                "xl/b.xml",
                sheet(rows));
        Path file = folder.resolve("guests.xlsx");
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
            for (Map.Entry<String, String> part : parts.entrySet()) {
                zip.putNextEntry(new ZipEntry(part.getKey()));
                zip.write(part.getValue().getBytes(UTF_8));
            }
        }
        return file;
    }

    private static String sheet(String rows) {
        return "<worksheet><sheetData>" + rows + "</sheetData></worksheet>";
    }

    private static String text(String cell, String words) {
        return "<c r='" + cell + "' t='inlineStr'><is><t>" + words + "</t></is></c>";
    }

    @Test
    void aWorkbookGivesItsCellsAsTheyAreDisplayedAndItsRowNumbers() throws IOException {
        Path file = workbook("<row r='1'>" + text("A1", "Spring; guests") + "</row>"
                + "<row r='3'>" + text("A3", "Name") + text("C3", "Value") + "</row>"
                + "<row r='4'><c r='A4' t='s'><v>0</v></c><c r='C4' s='1'><v>41</v></c></row>"
                + "<row r='5'><c r='C5' s='2'><v>45000</v></c>" + text("F5", "a note") + "</row>"
                + "<row r='9'><c r='A9' t='b'><v>1</v></c><c r='C9' s='3'><f>1/4</f><v>0.25</v></c></row>");
        List<Table.Row> rows =
                Texts.rows(DataFile.open(file, DataOptions.USUAL, List.of("Name"), TextKind.DATA), "name", "value");
        assertThat(rows)
                .extracting(row -> row.line() + "|" + row.get("name") + "|" + row.get("value"))
                .containsExactly("4|王, \"Lan\"\nVale|0041", "5||15-Mar-23", "9|TRUE|25%");
    }

    /** Each row's name and team, or its fault. */
    private static List<String> read(Path file) throws IOException {
        List<String> rows = new ArrayList<>();
        for (Table.Row row :
                Texts.rows(DataFile.open(file, DataOptions.USUAL, List.of("name"), TextKind.DATA), "name")) {
            rows.add(row.faultIn(List.of("name", "team (short)"))
                    .orElse(row.get("name") + "/" + row.get("team (short)")));
        }
        return rows;
    }

    private Path table(WorkbookWriter book, String rows, String after) throws IOException {
        return book.sheet("a", WorkbookWriter.row("Name", "Team\n(short)", "Other") + rows, after)
                .write(folder.resolve("a.xlsx"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            <c t='str'><f>IF(1,"","")</f><v/></c>                           | General     | Ann/
            <c/><c><f>1+1</f><v/></c>                                       | General     | Ann/
            <c><f>1+1</f><v></v></c>                                        | General     | column 'team (short)': cell B2 has a formula with no result
            <c t='e'><f>1/0</f><v>#DIV/0!</v></c>                           | General     | column 'team (short)': cell B2 shows the error '#DIV/0!'
            <c s='1'><v>46085</v></c>                                       | TT.MM.JJJJ  | column 'team (short)': cell B2 cannot be shown in its format 'TT.MM.JJJJ'
            <c s='1' t='d'><v>2026-03-04T17:30:00Z</v></c>                  | d mmm h:mm  | Ann/4 Mar 17:30
            <c t='d'><v>2026-03-04</v></c>                                  | General     | Ann/2026-03-04
            <c s='1' t='inlineStr'><is><t>灯原</t><rPh><t>ひ</t></rPh></is></c> | @" 様"       | Ann/灯原 様
            """)
    void aCellGivesWhatIsDisplayedOrIsItsRowsFault(String cell, String format, String start) throws IOException {
        WorkbookWriter book = new WorkbookWriter();
        book.style(format);
        assertThat(read(table(book, WorkbookWriter.row("Ann", cell) + WorkbookWriter.row("Bo", "Otters"), "")))
                .satisfiesExactly(
                        first -> assertThat(start.endsWith("/") ? first : first.substring(0, start.length()))
                                .isEqualTo(start),
                        second -> assertThat(second).isEqualTo("Bo/Otters"));
    }

    @Test
    void aMergedCellStandsInAllThatItCoversButMakesNoRowOfABlankOne() throws IOException {
        String rows = WorkbookWriter.row("Ann", "Otters")
                + WorkbookWriter.row("Bo")
                + WorkbookWriter.row()
                + WorkbookWriter.row("Cy")
                + WorkbookWriter.row("Di", "<c t='e'><v>#N/A</v></c>")
                + WorkbookWriter.row("Ed")
                + WorkbookWriter.row("Flo");
        String merged =
                "<mergeCells><mergeCell ref='B2:B5'/><mergeCell ref='A3:A4'/><mergeCell ref='B6:B7'/><mergeCell ref='C1:D1'/></mergeCells>";
        assertThat(read(table(new WorkbookWriter(), rows, merged)))
                .map(row -> row.replace("column 'team (short)': ", ""))
                .containsExactly(
                        "Ann/Otters",
                        "Bo/Otters",
                        "Cy/Otters",
                        "cell B6 shows the error '#N/A'",
                        "cell B7 is merged with a faulty cell",
                        "Flo/");
    }

    @Test
    void aLineBreakInAHeaderIsASpace() throws IOException {
        Path file = Files.writeString(folder.resolve("a.csv"), "5\" badges\nName,\"Team\n(short)\"\nAnn,Otters\n");
        assertThat(read(file)).containsExactly("Ann/Otters");
    }

    @Test
    void otherKindsOfWorkbookAreCalledByTheirNames() throws IOException {
        Map<String, Path> files = Map.of(
                ".xls ", Files.write(folder.resolve("1"), HexFormat.of().parseHex("d0cf11e0a1b11ae10000")),
                ".ods", WorkbookWriter.zip(folder.resolve("2"), Map.of("mimetype", "", "content.xml", "")),
                ".xlsb", WorkbookWriter.zip(folder.resolve("3"), Map.of("xl/workbook.bin", "")));
        files.forEach((name, file) -> assertThatThrownBy(() -> read(file))
                .hasMessageStartingWith(file + ": ")
                .hasMessageContaining(name));
    }

    @Test
    void pastALimitTheRefusalNamesTheFileAndTheLimit() {
        Map<String, String> rowsByLimit = Map.of(
                "a sheet has more than 1,048,576 rows",
                "<row r='1048577'/>",
                "a row has more than 16,384 columns",
                "<row><c r='XFE2'/></row>",
                "a cell has more than 1,000,000 characters",
                WorkbookWriter.row("x".repeat(1_000_001)),
                "one piece of the sheet 'a' unpacks to more than 16 MB",
                "<!--" + " ".repeat(17_000_000) + "-->");
        rowsByLimit.forEach((limit, rows) -> assertThatThrownBy(() -> read(table(new WorkbookWriter(), rows, "")))
                .hasMessage(folder.resolve("a.xlsx") + ": " + limit + ", which is the most"));
    }

    @Test
    void aTableOfTextsThatIsTooLargeIsRefusedByTheSizeThatItDeclares() throws IOException {
        Path file = workbook("");
        byte[] bytes = Files.readAllBytes(file);
        int name = new String(bytes, ISO_8859_1).lastIndexOf("xl/sharedStrings.xml");
        // In a zip file's directory, the unpacked size stands 22 bytes before the name.
        ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).putInt(name - 22, 1_400_000_000);
        Files.write(file, bytes);
        assertThatThrownBy(() -> read(file)).hasMessageContaining("its table of texts unpacks to more than 500 MB");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            empty-formula  | note         | /1
            unused-formula | name         | Anna Veld
            iso-date       | date         | 2026-03-04
            strict         | name         | Anna Veld
            text-format    | name         | 灯原 様/Dr. Vale
            merged         | team         | Otters/Otters/Otters
            total-row      | team         | 3/4
            header-break   | team (short) | Otters
            """)
    void theSharedCases(String name, String column, String values) throws IOException {
        Path file = SharedFiles.at("cases/sheets/" + name + ".xlsx");
        assertThat(Texts.rows(DataFile.open(file, DataOptions.USUAL, List.of(column), TextKind.DATA), column))
                .allMatch(row -> row.faultIn(List.of(column)).isEmpty())
                .extracting(row -> row.get(column))
                .containsExactly(values.split("/", -1));
    }

    @Test
    void aWorkbookThatIsCutShortIsNamed() throws IOException {
        Path file = workbook("");
        Files.write(file, Arrays.copyOf(Files.readAllBytes(file), 300));
        assertThatThrownBy(() -> DataFile.open(file, DataOptions.USUAL, List.of("Name"), TextKind.DATA))
                .hasMessageStartingWith(file + ": is not an .xlsx workbook");
    }

    /** The bytes are iconv's. */
    @ParameterizedTest
    @CsvSource({
        "windows-1250, a375636a6120aff3b3e6, Łucja Żółć",
        "windows-1251, c8f0e8ede0, Ирина",
        "GBK, cdf5d0a1e1b0, 王小岚",
        "Shift_JIS, 82b382ad82e7955c, さくら表",
        "windows-1250, efbbbfc581, Ł"
    })
    void aNamedEncodingCountsUnlessTheFileHasAByteOrderMark(String name, String bytes, String text) throws IOException {
        assertThat(Texts.decode("a", HexFormat.of().parseHex(bytes), Charset.forName(name)))
                .isEqualTo(text);
    }

    @Test
    void textThatIsNotInItsEncodingIsRefusedWithTheFlagsName() {
        byte[] bytes = HexFormat.of().parseHex("410a81");
        assertThatThrownBy(() -> Texts.decode("a", bytes, null))
                .hasMessageContainingAll("a:2: ", "not UTF-8", "--encoding");
        assertThatThrownBy(() -> Texts.decode("a", bytes, Charset.forName("GBK")))
                .hasMessageContaining("a:2: the text is not GBK");
    }
}
