package io.renderfarm.client.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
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
        List<Table.Row> rows = Texts.rows(DataFile.open(file, null, List.of("Name"), TextKind.DATA), "name", "value");
        assertThat(rows)
                .extracting(row -> row.line() + "|" + row.get("name") + "|" + row.get("value"))
                .containsExactly("4|王, \"Lan\"\nVale|0041", "5||15-Mar-23", "9|TRUE|25%");
    }

    @Test
    void aFormulaWithoutAResultIsNotTakenForAnEmptyCell() throws IOException {
        Path file = workbook("<row r='2'><c r='B2'><f>1+1</f><v></v></c></row>");
        assertThatThrownBy(() -> DataFile.open(file, null, List.of("Name"), TextKind.DATA))
                .hasMessageContaining("the formula in B2 has no result");
    }

    @Test
    void aWorkbookThatIsCutShortIsNamed() throws IOException {
        Path file = workbook("");
        Files.write(file, Arrays.copyOf(Files.readAllBytes(file), 300));
        assertThatThrownBy(() -> DataFile.open(file, null, List.of("Name"), TextKind.DATA))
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
