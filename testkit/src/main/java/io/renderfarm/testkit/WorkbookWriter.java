package io.renderfarm.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Writes a small .xlsx file from pieces of its XML. It has styles only if it is given a format. */
public final class WorkbookWriter {
    private static final String MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private static final String LINKS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    private final Map<String, String> parts = new LinkedHashMap<>();
    private final List<String> sheets = new ArrayList<>();
    private final List<String> formats = new ArrayList<>();

    /** A row from the first column on. A cell that starts with {@code <} is XML, and any other is text. */
    public static String row(String... cells) {
        return Stream.of(cells)
                .map(cell -> cell.startsWith("<") ? cell : "<c t='inlineStr'><is><t>" + cell + "</t></is></c>")
                .collect(Collectors.joining("", "<row>", "</row>"));
    }

    /** The number of a style with this format, for a cell's {@code s}. */
    public int style(String format) {
        formats.add(format.replace("&", "&amp;").replace("<", "&lt;").replace("\"", "&quot;"));
        return formats.size();
    }

    /** {@code after} is what follows the rows, such as merged cells. */
    public WorkbookWriter sheet(String name, String rows, String after) {
        sheets.add(name);
        parts.put(
                "xl/worksheets/" + sheets.size() + ".xml",
                "<worksheet xmlns='" + MAIN + "'><sheetData>" + rows + "</sheetData>" + after + "</worksheet>");
        return this;
    }

    /** Makes cells of the last sheet, such as {@code A1:B4}, a table whose last row holds totals. */
    public WorkbookWriter tableWithTotals(String cells) {
        parts.put("xl/tables/1.xml", "<table xmlns='" + MAIN + "' ref='" + cells + "' totalsRowCount='1'/>");
        parts.put("xl/worksheets/_rels/" + sheets.size() + ".xml.rels", links(link("t", "table", "../tables/1.xml")));
        return this;
    }

    public Path write(Path file) throws IOException {
        String tabs = each(sheets, "<sheet name='%2$s' sheetId='%1$d' r:id='s%1$d'/>", 1);
        parts.put(
                "xl/workbook.xml",
                "<workbook xmlns='" + MAIN + "' xmlns:r='" + LINKS + "'><sheets>" + tabs + "</sheets></workbook>");
        parts.put(
                "xl/_rels/workbook.xml.rels",
                links(each(sheets, link("s%1$d", "worksheet", "worksheets/%1$d.xml"), 1)
                        + (formats.isEmpty() ? "" : link("f", "styles", "styles.xml"))));
        parts.put("_rels/.rels", links(link("w", "officeDocument", "xl/workbook.xml")));
        parts.put("[Content_Types].xml", """
                <Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
                <Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
                <Override PartName="/xl/workbook.xml"
                ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml"/></Types>""");
        if (!formats.isEmpty()) {
            parts.put(
                    "xl/styles.xml",
                    "<styleSheet xmlns='" + MAIN + "'><numFmts>"
                            + each(formats, "<numFmt numFmtId='%d' formatCode=\"%s\"/>", 200)
                            + "</numFmts><fonts><font/></fonts><cellStyleXfs><xf numFmtId='0'/></cellStyleXfs><cellXfs><xf numFmtId='0'/>"
                            + each(formats, "<xf numFmtId='%d' xfId='0' applyNumberFormat='1'/>", 200)
                            + "</cellXfs></styleSheet>");
        }
        return zip(file, parts);
    }

    /** Any zip file of texts. */
    public static Path zip(Path file, Map<String, String> parts) throws IOException {
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
            for (Map.Entry<String, String> part : parts.entrySet()) {
                zip.putNextEntry(new ZipEntry(part.getKey()));
                zip.write(part.getValue().getBytes(UTF_8));
            }
        }
        return file;
    }

    private static String each(List<String> values, String pattern, int first) {
        return IntStream.range(0, values.size())
                .mapToObj(index -> String.format(Locale.ROOT, pattern, first + index, values.get(index)))
                .collect(Collectors.joining());
    }

    private static String link(String id, String type, String target) {
        return "<Relationship Id='" + id + "' Type='" + LINKS + "/" + type + "' Target='" + target + "'/>";
    }

    private static String links(String all) {
        return "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>" + all
                + "</Relationships>";
    }
}
