package io.renderfarm.client.text;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.ObjIntConsumer;

/** Reads an .xlsx file. */
public interface Workbook {
    /** Hands over the rows of the first visible sheet, each with its number, and each cell as it is displayed. */
    void read(Path file, ObjIntConsumer<List<String>> rows) throws IOException;
}
