package io.renderfarm.client.text;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.ObjIntConsumer;

/** Reads an .xlsx file. */
public interface Workbook {
    /**
     * Hands over a sheet's rows, each with its number, and each cell as it is displayed.
     *
     * @param sheet counted from 0 among those that are visible
     * @return whether another such sheet follows
     */
    boolean read(Path file, int sheet, ObjIntConsumer<List<String>> rows) throws IOException;
}
