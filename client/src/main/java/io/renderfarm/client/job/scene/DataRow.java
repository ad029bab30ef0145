package io.renderfarm.client.job.scene;

import io.renderfarm.client.text.Table;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The values for one rendering of a scene.
 *
 * @param number counted from 1
 * @param place its file and line, for messages
 */
record DataRow(int number, String place, Map<String, String> values) {
    static final String NUMBER = "row";

    /** The one row of a scene that has no data. */
    static DataRow none(Path scene) {
        return new DataRow(1, scene.toString(), Map.of(NUMBER, "1"));
    }

    /** Reads the columns that are named; <code>{row}</code> is the row's number unless the file has such a column. */
    static List<DataRow> read(Path file, Collection<String> variables) throws IOException {
        Table table = Table.read(
                file, variables.stream().filter(name -> !name.equals(NUMBER)).toList());
        if (table.rows().isEmpty()) {
            throw new IOException(file + ": has a header and no rows");
        }
        List<DataRow> rows = new ArrayList<>();
        for (Table.Row row : table.rows()) {
            Map<String, String> values = new TreeMap<>();
            for (String name : variables) {
                boolean counted = name.equals(NUMBER) && !table.columns().contains(NUMBER);
                values.put(
                        name,
                        counted
                                ? Integer.toString(rows.size() + 1)
                                : row.get(name).replace("\r\n", "\n"));
            }
            rows.add(new DataRow(rows.size() + 1, file + ":" + row.line(), values));
        }
        return rows;
    }
}
