package io.renderfarm.client.text.xlsx;

import io.renderfarm.client.packed.PackedTexts;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ObjIntConsumer;

/** An .xlsx file, which is streamed. Every {@link IOException} has a message for users that names the file. */
public final class Workbook implements Closeable {
    private static final long MOST_BYTES_OF_STRINGS = 500_000_000;
    private static final long MOST_BYTES_OF_SHEET = 4_000_000_000L;
    private static final String SAVE_AGAIN = "; save it as .xlsx or as CSV UTF-8";

    /** {@code part} is its file inside the workbook. */
    public record Tab(String name, boolean visible, String part) {}

    private final Path file;
    private final WorkbookParts parts;
    private final List<Tab> tabs = new ArrayList<>();
    private final List<String> strings = new PackedTexts();
    private final List<CellFormat> formats = new ArrayList<>();
    private boolean from1904;

    private Workbook(Path file) throws IOException {
        this.file = file;
        this.parts = new WorkbookParts(file);
    }

    private interface Reading<T> {
        T run() throws IOException;
    }

    private static <T> T naming(Path file, Reading<T> reading) throws IOException {
        try {
            return reading.run();
        } catch (WorkbookException e) {
            throw new IOException(file + ": " + e.getMessage(), e);
        } catch (IOException | RuntimeException e) {
            throw new IOException(file + ": is not an .xlsx workbook, or is damaged; save it as CSV UTF-8", e);
        }
    }

    public static Workbook open(Path file) throws IOException {
        return naming(file, () -> {
            Workbook workbook = new Workbook(file);
            try {
                workbook.readContents();
                return workbook;
            } catch (IOException | RuntimeException e) {
                workbook.close();
                throw e;
            }
        });
    }

    private void readContents() throws IOException {
        String main = WorkbookParts.find(parts.linksOf(""), "officeDocument", "xl/workbook.xml");
        if (parts.has("content.xml") && parts.has("mimetype")) {
            throw new WorkbookException("is an OpenDocument file, such as .ods" + SAVE_AGAIN);
        } else if (parts.has("xl/workbook.bin")) {
            throw new WorkbookException("is a binary .xlsb workbook" + SAVE_AGAIN);
        }
        List<WorkbookParts.Link> links = parts.linksOf(main);
        readTabs(main, links);
        readStrings(WorkbookParts.find(links, "sharedStrings", "xl/sharedStrings.xml"));
        readFormats(WorkbookParts.find(links, "styles", "xl/styles.xml"));
    }

    private void readTabs(String main, List<WorkbookParts.Link> links) throws IOException {
        Map<String, String> partsById = new HashMap<>();
        links.forEach(link -> partsById.put(link.id(), link.part()));
        try (Xml xml = parts.open(main)) {
            while (xml.next(0)) {
                if (xml.is("workbookPr")) {
                    from1904 |= xml.isTrue("date1904");
                } else if (xml.is("sheet")) {
                    boolean visible = Set.of("", "visible").contains(xml.attribute("state"));
                    tabs.add(new Tab(xml.attribute("name"), visible, partsById.getOrDefault(xml.attribute("id"), "")));
                }
            }
        }
        if (tabs.stream().noneMatch(Tab::visible)) {
            throw new IOException("it has no sheet");
        }
    }

    private void readStrings(String part) throws IOException {
        if (parts.has(part)) {
            try (Xml xml = parts.open(part, "its table of texts", MOST_BYTES_OF_STRINGS)) {
                while (xml.next(0)) {
                    if (xml.is("si")) {
                        strings.add(xml.richText());
                    }
                }
            }
        }
    }

    private void readFormats(String part) throws IOException {
        if (!parts.has(part)) {
            return;
        }
        Map<Integer, String> codes = new HashMap<>();
        Map<String, CellFormat> byCode = new HashMap<>();
        try (Xml xml = parts.open(part)) {
            while (xml.next(0)) {
                // Elsewhere the same elements stand for named and conditional styles.
                boolean counts = xml.is("numFmts") || xml.is("cellXfs");
                for (int list = xml.depth(); counts && xml.next(list); ) {
                    if (xml.is("numFmt")) {
                        codes.put(xml.number("numFmtId", 0), xml.attribute("formatCode"));
                    } else if (xml.is("xf")) {
                        int id = xml.number("numFmtId", 0);
                        formats.add(byCode.computeIfAbsent(BuiltInFormats.code(id, codes.get(id)), CellFormat::new));
                    }
                }
            }
        }
    }

    /** In their order. At least one is visible. */
    public List<Tab> tabs() {
        return tabs;
    }

    /** Hands over a sheet's rows, each with its number, and each cell as it is displayed. */
    public SheetLayout read(Tab tab, ObjIntConsumer<List<String>> rows) throws IOException {
        return naming(file, () -> {
            SheetLayout layout = new SheetLayout();
            for (WorkbookParts.Link link : parts.linksOf(tab.part)) {
                if (link.type().equals("table") && parts.has(link.part())) {
                    readTotals(link.part(), layout);
                }
            }
            try (Xml xml = parts.open(tab.part, "the sheet '" + tab.name + "'", MOST_BYTES_OF_SHEET)) {
                new SheetReader(xml, new CellValues(strings, formats, from1904), layout).read(rows);
            }
            return layout;
        });
    }

    private void readTotals(String table, SheetLayout layout) throws IOException {
        try (Xml xml = parts.open(table)) {
            if (xml.next(0) && xml.number("totalsRowCount", 0) > 0) {
                layout.addTotals(CellRange.parse(xml.attribute("ref")).lastRowAlone());
            }
        }
    }

    @Override
    public void close() throws IOException {
        parts.close();
    }
}
