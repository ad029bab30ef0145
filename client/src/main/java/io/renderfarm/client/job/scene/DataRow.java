package io.renderfarm.client.job.scene;

import io.renderfarm.api.wire.JobSummary;
import io.renderfarm.client.text.DataFile;
import io.renderfarm.client.text.DataOptions;
import io.renderfarm.client.text.Table;
import io.renderfarm.client.text.TextKind;
import io.renderfarm.client.text.TextLines;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The values for one rendering of a scene.
 *
 * @param number counted from 1
 * @param place its file and line, for messages; null if the scene has no data
 * @param fault why its values cannot be trusted, if they cannot
 */
record DataRow(
        int number,
        @Nullable String place,
        Map<String, String> values,
        @Nullable String fault) {
    static final String NUMBER = "row";

    /** The one row of a scene that has no data. */
    static final DataRow NONE = new DataRow(1, null, Map.of(NUMBER, "1"), null);

    private static final int LONGEST_IN_NAME = 60;
    private static final Pattern UNSAFE_IN_NAME = Pattern.compile("[\\\\/:*?\"<>|\\p{Cc}\\p{Cf}]|^\\.|\\.$");

    /** Reads the columns that are named; <code>{row}</code> is the row's number unless the file has such a column. */
    static List<DataRow> read(
            Path file, DataOptions options, Collection<String> variables, List<JobSummary.Remark> remarks)
            throws IOException {
        List<String> columns =
                variables.stream().filter(name -> !name.equals(NUMBER)).toList();
        List<DataRow> rows = new ArrayList<>();
        try (TextLines lines = DataFile.open(file, options, columns, TextKind.DATA)) {
            Table table = Table.open(lines, columns);
            for (Table.Row row = table.next(); row != null; row = table.next()) {
                Map<String, String> values = new HashMap<>();
                for (String name : variables) {
                    boolean counted = name.equals(NUMBER) && !table.columns().contains(NUMBER);
                    values.put(name, counted ? Integer.toString(rows.size() + 1) : row.get(name));
                }
                rows.add(new DataRow(
                        rows.size() + 1,
                        file + ":" + row.line(),
                        Map.copyOf(values),
                        row.fault().orElse(row.faultIn(variables).orElse(null))));
            }
            remarks.addAll(lines.remarks());
        }
        if (rows.isEmpty()) {
            throw new IOException(file + ": has a header and no rows");
        }
        return rows;
    }

    /**
     * A value as a part of a file's name, which is never a path.
     *
     * @param option the one whose template wants it
     */
    String inName(String variable, String option) throws RowException {
        String value = values.getOrDefault(variable, "");
        if (value.isEmpty()) {
            throw new RowException("column '" + variable + "': it is empty, and " + option + " needs it");
        } else if (variable.equals(NUMBER) && value.equals(Integer.toString(number))) {
            return FrameNames.padded(number);
        }
        int end = value.offsetByCodePoints(0, Math.min(LONGEST_IN_NAME, value.codePointCount(0, value.length())));
        return UNSAFE_IN_NAME.matcher(value.substring(0, end).strip()).replaceAll("-");
    }
}
