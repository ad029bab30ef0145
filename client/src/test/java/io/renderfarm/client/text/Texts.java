package io.renderfarm.client.text;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;

/** Reads to the end what the product reads a line or a row at a time. */
final class Texts {
    private Texts() {}

    static String decode(String label, byte[] bytes, Charset encoding) throws IOException {
        return all(TextFile.open(label, new ByteArrayInputStream(bytes), encoding, TextKind.LIST));
    }

    static String all(TextLines lines) throws IOException {
        StringBuilder text = new StringBuilder();
        for (String line = lines.next(); line != null; line = lines.next()) {
            text.append(line);
        }
        return text.toString();
    }

    static List<Table.Row> rows(TextLines lines, String... needed) throws IOException {
        Table table = Table.open(lines, List.of(needed));
        List<Table.Row> rows = new ArrayList<>();
        for (Table.Row row = table.next(); row != null; row = table.next()) {
            rows.add(row);
        }
        return rows;
    }
}
